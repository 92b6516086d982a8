/** The client's typed requests. */
export interface CallCounts {
  readonly judged: number;
  readonly notJudged: number;
  readonly unpaired: number;
}
