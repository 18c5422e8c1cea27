/** Why an input was refused. `docs/library.md` says what to do about each. */
export type ErrorCode =
  | 'SHAPE'
  | 'NOT_FINITE'
  | 'NOT_SYMMETRIC'
  | 'NOT_POSITIVE_DEFINITE'
  | 'RANK_DEFICIENT'
  | 'OUT_OF_RANGE'
  | 'PRECISION'
  | 'TOO_LARGE'
  | 'BAD_OPTION'
  | 'BAD_FILE';

/** Every refusal of bad input. The message names the entry or the sizes, and what to do. */
export class IntlsqError extends Error {
  override readonly name = 'IntlsqError';
  /** Unlike the message, this stays the same from version to version. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}
