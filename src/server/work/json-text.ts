/** A JSON value that the main thread passes on without parsing or printing it. */
export class JsonText {
  constructor(readonly json: string) {}
}
