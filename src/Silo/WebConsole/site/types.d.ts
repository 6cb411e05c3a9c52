// What the console reads of the API's answers. /api/v1/openapi.json describes all of them.

export interface Page<T> { total: number; offset: number; items: T[] }
export interface ReportedModel { name: string; digest: string; summary: string; trained_on_simulated_only: boolean }
export interface ReportedFile { file: string; cause: string }
export interface CampaignRequest { input: string; more_inputs?: string[] | null; output: string; model?: string; labels?: string | null; schedule?: string | null; command_line?: string | null; [setting: string]: unknown }

export interface Campaign {
  campaign: string; phase: string; running: boolean; input: string; output: string; started: string; updated: string;
  frames: { submitted: number; computed: number; reused: number; quarantined: number };
  segments: number; segments_assembled: number; error: string | null; waiting_for: string | null;
  elapsed_seconds: number; frames_per_second: number | null; seconds_left: number | null; expected_end: string | null;
  model: ReportedModel; request: CampaignRequest; task: string; received: boolean;
}

export interface Scores {
  ods: number; ois: number; ap: number; strict_ods: number; mae_px: number | null; threshold: number; threshold_tuned: boolean; simulated: boolean; frames: number;
  layers: { paired: number; missed: number; spurious: number };
  curve: { threshold: number; recall: number; precision: number }[];
  measures?: Record<string, number>;
}

export interface Result {
  whole: boolean; transects: number; length_km: number | null; simulated: boolean; quarantined: number; skipped: number;
  scores: Scores | null; warnings: string[]; files: string[]; version: string;
  answer: { subject: string; value: string; unit: string; detail: string } | null;
  trust: { title: string; text: string; is_caution: boolean }[];
  comparison: Comparison | null; grids: { years: { first: number; last: number } }[]; climate_model: object | null;
}

export interface Turnover { kept: number; gained: number; lost: number }
export interface Comparison {
  with: string; old_model: ReportedModel; frames: Turnover; layers: Turnover; mean_shift_bins: number | null;
  accumulation: { old_mean: number; new_mean: number } | null; years: { same: number; changed: number; gained: number; lost: number } | null;
  old_scores: { ods: number; simulated: boolean } | null; new_scores: { ods: number; simulated: boolean } | null;
}

export interface Rate { m_we_per_year: number; low_95: number; high_95: number }
export interface TransectSummary {
  id: string; segment: string; season: string; files: string[]; length_km: number | null; layers: number; frames: number;
  mean_confidence: number | null; simulated: boolean; warnings: string[];
  accumulation: { oldest_year: number; mean: Rate; by_year: { start_year: number; rate: Rate }[] } | null;
  ice: { thickness_m: { mean: number } | null } | null;
}

export interface Axis { title: string; unit: string; from: number; to: number }
export interface TileGrid { levels: number; width: number; height: number; span: number }
export interface Layer { layer: number; picks: number; mean_confidence: number; year: number | null; name: string | null; dating: string | null }
export interface Stretch { from: number; to: number; confidence: number | null }

export interface Transect {
  summary: TransectSummary; model: ReportedModel; version: string; across: Axis; down: Axis; tiles: TileGrid | null; tiles_absence: string | null;
  layers: Layer[]; certainty: { stretches: Stretch[]; least_certain: Stretch[] }; warnings: string[]; previous: string | null; next: string | null;
  corrections_version: string; corrections: PlacedCorrection[]; is_preview: boolean; correction_refusal: string | null;
}

export interface RadarPoint { frame: string; trace: number; bin: number }
export interface PlacedPoint { point: RadarPoint; x: number; y: number }
export interface Edit { action: string; points: RadarPoint[]; year?: number }
export interface PlacedCorrection { id: string; action: string; year: number | null; where: string; x: number[]; y: number[]; source: string; time: string; overruled: string | null; miss: string | null }
export interface CorrectionCounts { active: number; pending: number }
export interface ReviewRow { transect: string; start_km: number | null; end_km: number | null; reason: string; doubt: number; detail: string; start: RadarPoint; end: RadarPoint; verdict: string }

export interface Line { layer: number; bridged: boolean; x: number[]; y: number[] }
export interface Pick { layer: number; y: number; values: Record<string, number>; words: Record<string, string> }
export interface Reading { frame: string; trace: number; x: number; picks: Pick[] }
export interface Overlay { campaign: string; output: string; model: ReportedModel }
export interface Track { id: string; length_km: number | null; layers: number; warnings: number; accumulation: number | null; thickness_m: number | null; lines: [number, number][][] }
export interface Bin { latitude: number; longitude: number; accumulation: number; start_km: number; distance_km: number; end_km: number; start_year: number; end_year: number }
export interface GridCells { cell_km: number; cells: [x: number, y: number, value: number][] }

export interface Model {
  digest: string; names: string[]; shipped: boolean; added: string | null; task: string; summary: string; usual_name: string; promoted_names: string[]; limits: string[];
  card: {
    threshold: number; preparation: { row_seconds: number; column_metres: number };
    training: {
      data: string; simulated_only: boolean; simulated_validation?: boolean; started_from: string | null;
      recipe: { epochs: number; steps_per_epoch: number; seed: number }; validation: { frames: number; ods: number; strict_ods: number } | null;
    } | null;
  };
}

export interface ScoreDifference { value: number; interval: { low: number; high: number } }
export interface HeldOutScores {
  before: Scores; after: Scores; training_frames: number; parent_learnt_frames: number | null;
  difference: { ods: ScoreDifference; strict_ods: ScoreDifference; ap: ScoreDifference; mae_px: ScoreDifference | null } | null;
}
export interface Learning {
  job: string; phase: string; running: boolean; done: number; total: number; started: string; error: string | null; waiting_for: string | null; notes: string[];
  epochs: { epoch: number; loss: number }[]; parent: string; model: string | null; held_out: HeldOutScores | null;
}

export interface Schedule {
  name: string; cron: string; request: CampaignRequest; state: string; next_tick: string; last_tick: string | null; runs: number;
  campaign: { campaign: string } | null; latest: string | null; latest_campaign: string | null; error: string | null;
}

export interface Server { state: string; program_version: string; store: string; roots: string[]; read_roots: string[]; needs_token: boolean; waiting_for: string | null }
export interface Worker { device: string; shards_taken: number; in_hand: { kind: string; owner: string; seconds: number }[] }
export interface Silo { gateway: string; status: string; is_this_one: boolean; answers: boolean; cpu_percent: number | null; memory_bytes: number | null; grains: number | null; workers: Worker[]; waiting_for: string | null }
export interface Progress { campaigns: number; held_up: number; frames_left: number; frames_per_second: number | null; seconds_left: number | null; expected_end: string | null }
export interface Series { name: string; statistic: string; unit: string; description: string; labels: Record<string, string>; points: { time: string; value: number }[] }

/** What a page is given. The signal is aborted when the user leaves it. */
export interface Visit { root: HTMLElement; params: string[]; query: URLSearchParams; signal: AbortSignal }

/** The part of a transect that is in view, on its own axes. */
export interface View { from: number; to: number; top: number; bottom: number }
