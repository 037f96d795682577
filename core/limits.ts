/** The limits and deadlines that the docs promise. */
export const LIMITS = {
  bodyBytes: 64 * 1024,
  bodyDepth: 16,
  runsPerMinute: 600,
  waitingPerHost: 8,
  runsKept: 1_000,
  idempotencyMs: 24 * 60 * 60 * 1_000,
  /** The most that Cloudflare allows a static asset. */
  fileBytes: 25 * 1024 * 1024,
  files: 200,
  /** How long a press waits for a file that hasn't reached the laptop. Less than `loadMs`, which the gateway allows. */
  filesMs: 10_000,
  findMs: 3_000,
  /** How much longer a search for an element may take while the page is loading. */
  loadMs: 15_000,
  actionMs: 30_000,
  signInMs: 90_000,
  /** How long our clients wait for a run. Longer than any is allowed, so the gateway's answer always comes first. */
  answerMs: 45 * 60_000,
  graphqlMs: 10_000,
  /** A request that takes longer than this to arrive whole is stale. */
  arrivalMs: 5_000,
  /** A press that has waited this long behind others is too late to be wanted. */
  queueMs: 30_000,
  /** How long a press waits for an agent that is reconnecting. */
  reconnectGapMs: 2_000,
  /**
   * And for one that was sent to reconnect, after a deploy. That takes four round trips, on a link that may be slow.
   */
  renewMs: 4_000,
  /** The agent starts a job within this of its being sent, or never. */
  startMs: 2_000,
  /** An agent that was frozen this long takes no further step. Less than `silenceMs`, by when the caller is told. */
  freezeMs: 2_500,
  /** The gateway gives up on a job when the agent has said nothing of it for this long. */
  silenceMs: 3_000,
  workingEveryMs: 500,
  heartbeatMs: 3_000,
  deadLinkMs: 9_000,
} as const;
