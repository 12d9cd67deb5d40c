using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Tables;
using static HazardMeta.IO.Settings.SettingText;

namespace HazardMeta.IO.Settings;

/// <summary>The options that say where the data are, and how to read them.</summary>
internal static class ReadingCatalogue
{
    private static readonly SettingMaker<RunSettings> OfRun = new(SettingTopic.Input, run => run, (_, run) => run);
    private static readonly SettingMaker<ReadOptions> OfReading =
        new(SettingTopic.Input, run => run.Reading, (run, own) => run with { Reading = own });

    public static Setting[] All { get; } =
    [
        OfRun.Paths("data", "DATA", (s, v) => s with { Data = v, Example = null }, s => s.Data) with
        {
            Help = "Files of CSV, Excel, RevMan, R, Stata, SAS, Dataset-JSON or Parquet, with trials or patients; ADSL with ADAE; "
                + "ClinicalTrials.gov records; or - for standard input",
        },
        OfRun.Text("example", "NAME", (s, v) => s with { Example = v, Data = [] }, s => s.Example) with
        {
            Help = "A built-in data set in place of DATA, with its own settings: oncology, historical, network, doses, patients, "
                + "published or programme",
            TakenBy = Verb.Reading,
        },
        OfReading.Text("dose", "COLUMN", (r, v) => r with { Dose = v }, r => r.Dose) with
        {
            Help = "Fit a curve of doses, from this column; or, with arm, from the arms' names",
            Label = "Doses",
            Mention = Mention.Dose,
            TakenBy = Verb.Fit | Verb.Check | Verb.Sensitivity | Verb.Network | Verb.Import | Verb.Open,
        },
        OfReading.Choice<TimeUnit>("time-unit", "UNIT", (r, v) => r with { TimeUnit = v }, r => r.TimeUnit) with
        {
            Help = "The unit of follow-up, if the header does not give it: days, weeks, months or years",
            Label = "Time unit",
            Mention = Mention.TimeUnit,
        },
        OfReading.Pairs(
            "column", "ROLE=HEADER",
            (r, v) => r with { Columns = Merge(r.Columns, v, "y=strokes", header => header) },
            r => r.Columns.Select(pair => $"{pair.Key}={pair.Value}")
        ) with
        {
            Help = $"The column for a role: {string.Join(", ", Roles.OfRow.Concat(Roles.OfArm))}, control.y and so on; "
                + $"for patients, {string.Join(", ", Roles.OfPatient)}",
            Label = "Role",
        },
        OfReading.List("control", "LABEL", (r, v) => r with { Control = v }, r => r.Control) with
        {
            Help = "The name of the control arms (default control, placebo, comparator or 0); in registry records, a word of their "
                + "titles (default placebo)",
            Label = "Control",
        },
        OfReading.List("treatment", "LABEL", (r, v) => r with { Treatment = v }, r => r.Treatment) with
        {
            Help = "The name of the treatment arms (default all others); in registry records, a word of their titles",
            Label = "Treatment",
        },
        OfReading.List("outcome", "NAME", (r, v) => r with { Outcomes = v }, r => r.Outcomes) with
        {
            Help = "The outcome to read, where the file has several",
            Label = "Outcome",
            TakenBy = (Verb.Reading | Verb.Import) & ~Verb.Safety,
        },
        OfReading.List("where", "'COLUMN=VALUE'", (r, v) => r with { Where = [.. v.Select(text => $"{Condition.Parse(text)}")] }, r => r.Where) with
        {
            Help = "Keep the rows that meet this, also with != < <= > >=, or A;B for either value. ADSL's columns choose patients, "
                + "and ADAE's events",
            Label = "Only where",
        },
        OfReading.Path("groups", "FILE", (r, v) => r with { Groups = v }, r => r.Groups) with
        {
            Help = "With ADSL and ADAE: a table of grouped terms, such as FDA's medical queries; each group is an outcome",
            Label = "Group terms",
        },
        OfReading.Text("sheet", "NAME", (r, v) => r with { Sheet = v }, r => r.Sheet) with
        {
            Help = "The worksheet, where several hold a table of trials",
            Label = "Sheet",
        },
        OfReading.Number("header-line", "N", (r, v) => r with { HeaderLine = Whole<int>(v) }, r => r.HeaderLine) with
        {
            Help = "The line of the header, if another is taken for it",
            Label = "Header line",
            Control = new("such as 3") { Needs = "table" },
        },
        OfReading.List("strata", "COLUMN", (r, v) => r with { Strata = v }, r => r.Strata) with
        {
            Help = "A trial's rows under different values of this column hold different patients, and each is analysed as a trial",
            Label = "Strata",
        },
        OfReading.Text(
            "risk-window", "TIME",
            (r, v) => r with { RiskWindow = RiskWindow(v) },
            r => r.RiskWindow == ReadOptions.WholeStudy ? "study" : r.RiskWindow
        ) with
        {
            Help = "With ADSL and ADAE: how long after the last dose a patient is at risk, such as '14 days', or study for no such "
                + "end (default up to 30 days)",
            Label = "Risk window",
            Control = new("14 days, or study") { Aside = "after the last dose", Needs = "patients" },
        },
        OfReading.Choice<AbsentRows>("absent-rows", "zero|unknown", (r, v) => r with { AbsentRows = v }, r => r.AbsentRows) with
        {
            Help = "What it means that an arm has no row for an outcome, or a study none in ADAE",
            Label = "Absent rows",
            Control = new("are queried")
            {
                Aside = "of an arm for an outcome",
                Choices = ["zero: it had no events", "unknown: it was not reported"],
                Needs = "table",
            },
        },
        OfReading.Choice<HiddenRows>("hidden-rows", "read|skip", (r, v) => r with { HiddenRows = v }, r => r.HiddenRows) with
        {
            Help = "What to do with the rows that a workbook hides or filters out",
            Label = "Hidden rows",
            Control = new("are queried") { Choices = ["read: they are data like the rest", "skip: they are left out"], Needs = "table" },
        },
        OfReading.Choice<RepeatedFigures>(
            "repeated-figures", "once|separate",
            (r, v) => r with { RepeatedFigures = v },
            r => r.RepeatedFigures
        ) with
        {
            Help = "Whether a trial that repeats another's control, all its arms or the others' sum has the same patients, which "
                + "count once",
            Label = "Repeated figures",
            Control = new("are queried") { Choices = ["once: the same patients", "separate: different trials"] },
            TakenBy = Verb.Reading,
        },
        OfReading.List("same-term", "'A;B'", (r, v) => r with { SameTerms = v }, r => r.SameTerms) with
        {
            Help = "Two names of one outcome, in registry records or in different files; the first is kept",
            Label = "Same terms",
        },
        OfReading.Text("encoding", "NAME", (r, v) => r with { Encoding = TextDecoder.Named(v).WebName }, r => r.Encoding) with
        {
            Help = "The encoding of text that is not Unicode or Windows-1252, such as gbk or shift_jis",
            Label = "Encoding",
            Control = new("such as gbk") { Needs = "table" },
        },
        OfReading.Choice<DecimalMark>("decimal", "point|comma", (r, v) => r with { DecimalMark = v }, r => r.DecimalMark) with
        {
            Help = "The decimal mark, where a number such as 1,250 is ambiguous",
            Label = "Decimal mark",
            Mention = Mention.DecimalMark,
            Control = new("as the numbers show") { Choices = ["point", "comma"], Needs = "table" },
        },
    ];

    private static Duration RiskWindow(string text) =>
        text.Trim().Equals("study", StringComparison.OrdinalIgnoreCase) ? ReadOptions.WholeStudy
        : text.Any(char.IsAsciiDigit) && Duration.Parse(text) is { Length: >= 0 and <= 1e6 } window ? window
        : throw new InputException($"'{text}' is neither study nor a time of 0 or more, such as '30 days'.");
}
