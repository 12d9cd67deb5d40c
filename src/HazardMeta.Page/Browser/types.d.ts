// The shapes of Messages.cs, and what the page keeps.

type Options = Record<string, string[]>;
type View = "data" | "fit" | "sensitivity" | "network" | "screen" | "design";
type Shown = View | "start";

/** Without a kind it sets a cell. One that is joined is undone with the one before it. */
interface Correction { sheet: string | null; line: number; column: number; text: string; kind?: string; isJoined?: boolean }
interface Attachment { source: string; name: string }
interface SavedPrior { name: string; text: string }
interface Offer extends Attachment { description: string; options: Options; more: Attachment[]; mapPrior: SavedPrior | null }
interface Scope { views: string[]; suitsNetworks: boolean }
interface Start { version: string; given: Offer | null; examples: Offer[]; mostBytes: number; priors: PriorCard[]; scopes: Record<string, Scope> }
interface Place { line: number; column: number }
interface Issue { text: string; isProblem: boolean; places: Place[] }
interface Column { header: string; role: string; canBeNamed: boolean; isIgnored: boolean }
interface Choice { value: string; label: string; group: string }
interface Line { number: number; cells: string[]; originals: (string | null)[] }
interface Figures { ratio: string; withinTrials: string; trials: number; options: string; data: string }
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
  doseColumns: string[];
}

interface Update {
  progress: number | null;
  problems: string[] | null;
  html: string | null;
  isQuick: boolean;
  awaitsPaper: boolean;
  figures: Figures | null;
  priors: PriorCard[] | null;
  decided: Record<string, string> | null;
  flagged: string[] | null;
}

/** An option such as "network:split" holds in that view alone. What is optional here is absent from the work that release 0.2 kept. */
interface Choices { options: Options; corrections: Correction[]; more?: Attachment[]; mapPrior?: SavedPrior | null }
interface Asked extends Attachment, Required<Choices> { view: Shown }
interface Pin extends Choices { figures: Figures; view?: View; name?: string }

/** One file, any that are read with it, and all that was chosen about them. */
/** A work without a version is of version 1. */
interface Work extends Attachment, Choices { version?: number; id: string; pins: Pin[]; view: View; isTouched: boolean; savedAt: number }

/** What one tab holds. Its files are by their checksums, and may be more than the browser keeps. */
interface State { work: Work; view: Shown; isKept: boolean; files: Map<string, ArrayBuffer>; reading: Reading | null }

interface Run {
  key: string;
  stage: "running" | "quick" | "exact" | "full" | "failed" | "cancelled";
  answer: Update | null;
  progress: number | null;
  problems: string[];
  started: number;
  scroll: number;
  isAwaited: boolean;
  control: AbortController;
  done: Promise<void>;
}
