// The shapes of Messages.cs, and what the page keeps.

type Options = Record<string, string[]>;
type View = "data" | "fit" | "sensitivity" | "network" | "screen" | "safety" | "design";
type Shown = View | "start";

/** Without a kind it sets a cell. A draft's text is null until it may be kept. A deleted column has the roles that went with it. */
interface Correction { sheet: string | null; line: number; column: number; text: string | null; kind?: string; draft?: string; roles?: string[] }
interface Attachment { source: string; name: string }
interface SavedPrior { name: string; text: string }
interface Offer extends Attachment { description: string; options: Options; more: Attachment[]; mapPrior: SavedPrior | null; groups: Attachment | null }
interface OwnGroup { name: string; terms: string[] }
interface ColumnValues { values: string[]; areNumbers: boolean; areAll: boolean }
interface Scope { views: string[]; suitsNetworks: boolean; label: string | null }
interface Start { version: string; given: Offer | null; examples: Offer[]; mostBytes: number; priors: PriorCard[]; scopes: Record<string, Scope> }
interface Place { line: number; column: number }
interface Issue { text: string; isProblem: boolean; places: Place[]; controls: string[]; edits: string[]; hasLines: boolean }
interface Column { header: string; role: string; canBeNamed: boolean; isIgnored: boolean }
interface Choice { value: string; label: string; group: string }
interface Line { number: number; cells: string[]; originals: (string | null)[]; isAdded: boolean }
interface Figures { ratio: string; withinTrials: string; trials: number; options: string; data: string; outcome?: string | null }
interface PriorCard { name: string; title: string; prior: string; meaning: string; drawing: string | null }

interface TableWindow {
  sheet: string | null;
  headerLine: number;
  columns: Column[];
  roles: Choice[];
  lines: Line[];
  pages: number[];
  canCorrect: boolean;
  changes: number;
}

interface Reading {
  summary: string;
  issues: Issue[];
  table: TableWindow | null;
  isRegistry: boolean;
  sheets: string[];
  arms: string[];
  outcomes: string[];
  trials: string[];
  history: string[];
  otherColumns: string[];
  treatments: string[];
  timeUnit: string | null;
  mayBeKept: string[];
  hasPatients: boolean;
  hasTypedPatients: boolean;
  cleared: Record<string, string>;
  fileNames: string[];
  doseColumn: string | null;
  doseColumns: string[];
  termColumn: string | null;
  reference: string | null;
  filterColumns: Choice[];
  subgroupColumns: string[];
}

interface Update {
  progress: number | null;
  problems: Issue[] | null;
  html: string | null;
  isQuick: boolean;
  awaitsPaper: boolean;
  figures: Figures | null;
  priors: PriorCard[] | null;
  decided: Record<string, string> | null;
  flagged: string[] | null;
}

/** An option such as "network:split" holds in that view alone, and one such as "Sheet2/column" waits for its sheet to be chosen again. */
interface Choices {
  options: Options;
  corrections: Correction[];
  more: Attachment[];
  mapPrior: SavedPrior | null;
  groups: Attachment | null;
  ownGroups: OwnGroup[];
}
interface Asked extends Attachment, Choices { view: Shown }
interface Pin extends Choices { id: string; figures: Figures; view: View; name: string; words: Options }

/** All that a user can change. The words are by what they describe. */
interface Snapshot extends Choices { words: Options; pins: Pin[] }

/** What a change is called. One that joins the same as the last is part of that step, as typing on in one cell is. */
interface Deed { label: string; joins?: string }
interface Step extends Deed { snapshot: Snapshot }
interface Kept extends Attachment { id: string; view: View; isTouched: boolean; savedAt: number }

/** One file, any that are read with it, and all that was chosen about them. */
interface Work extends Kept, Snapshot { version: number; past: Step[]; future: Step[] }

/** Version 1. What is optional is absent from the work that release 0.2 kept. */
interface OldChoices { options: Options; corrections: Correction[]; more?: Attachment[]; mapPrior?: SavedPrior | null }
interface OldPin extends OldChoices { figures: Figures; view?: View; name?: string }
interface OldWork extends Kept, OldChoices { version?: number; pins: OldPin[] }

/** What one tab holds. Its files are by their checksums, and may be more than the browser keeps. */
interface State { work: Work; view: Shown; isKept: boolean; files: Map<string, ArrayBuffer>; reading: Reading | null }

interface Run {
  work: string;
  request: Asked;
  stage: "running" | "quick" | "exact" | "full" | "failed" | "cancelled";
  answer: Update | null;
  progress: number | null;
  problems: Issue[];
  started: number;
  scroll: number;
  isAwaited: boolean;
  control: AbortController;
  done: Promise<void>;
}
