// The shapes of Messages.cs, and what the page keeps.

type Options = Record<string, string[]>;
type View = "data" | "fit" | "sensitivity" | "network" | "screen";

interface Correction { sheet: string | null; line: number; column: number; text: string }
interface Offer { source: string; name: string; description: string; options: Options }
interface Start { version: string; given: Offer | null; examples: Offer[]; mostBytes: number; priors: PriorCard[] }
interface Place { line: number; column: number }
interface Issue { text: string; isProblem: boolean; places: Place[] }
interface Column { header: string; role: string; canBeNamed: boolean }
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
}

interface Update {
  progress: number | null;
  problems: string[] | null;
  html: string | null;
  isQuick: boolean;
  figures: Figures | null;
  priors: PriorCard[] | null;
  decided: Record<string, string> | null;
  flagged: string[] | null;
}

interface Pin { figures: Figures; options: Options; corrections: Correction[] }

/** One file and all that was chosen about it. An option such as "network:split" holds in that view alone. */
interface Work {
  id: string;
  source: string;
  name: string;
  corrections: Correction[];
  options: Options;
  pins: Pin[];
  view: View;
  isTouched: boolean;
  savedAt: number;
}
