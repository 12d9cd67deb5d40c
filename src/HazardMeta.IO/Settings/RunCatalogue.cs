using HazardMeta.Data;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using static HazardMeta.IO.Settings.SettingText;

namespace HazardMeta.IO.Settings;

/// <summary>The options that say what a job is to do beside its fit, and what it is to write.</summary>
internal static class RunCatalogue
{
    private const Verb Comparing = Verb.Fit | Verb.Sensitivity | Verb.Screen | Verb.Network | Verb.Design | Verb.Safety;

    private static readonly SettingMaker<RunSettings> OfRun = new(SettingTopic.Run, run => run, (_, run) => run);
    private static readonly SettingMaker<ReportWording> OfWording =
        new(SettingTopic.Run, run => run.Wording, (run, own) => run with { Wording = own });

    public static Setting[] All { get; } =
    [
        OfRun.List(
            "vary", "'NAME=A;B;C'",
            (s, v) => s with { Variations = Array.ConvertAll(v, Variation.Parse) },
            s => s.Variations.Select(variation => variation.ToString())
        ) with
        {
            Help = "Values to try for a prior, model, anchor, borrow, map-weight, frailty, event-times or dose-curve; several are crossed",
            Label = "Vary",
            Mention = Mention.Variations,
            TakenBy = Verb.Sensitivity,
        },
        OfRun.Text("reference", "LABEL", (s, v) => s with { Network = s.Network with { Reference = v } }, s => s.Network.Reference) with
        {
            Help = "Take the data as a network, against this treatment (for network, by default the control, or else the treatment "
                + "in most trials)",
            Label = "Reference",
            Mention = Mention.Reference,
            TakenBy = Verb.Network | Verb.Sensitivity | Verb.Check,
        },
        OfRun.List("split", "'A;B'|all", (s, v) => s with { Network = s.Network with { Splits = v } }, s => s.Network.Splits) with
        {
            Help = "Set a comparison's direct evidence against its indirect evidence",
            Label = "Test consistency",
            Mention = Mention.Splits,
            TakenBy = Verb.Network,
        },
        OfRun.Number(
            "false-discovery-rate", "P",
            (s, v) => s with { FalseDiscoveryRate = Screen.CheckRate(Real(v)) },
            s => s.FalseDiscoveryRate
        ) with
        {
            Help = "The most that the expected share of false flags may be (default 0.1)",
            Label = "False discovery rate",
            TakenBy = Verb.Screen | Verb.Safety,
        },
        OfRun.Number("at-least", "SHARE", (s, v) => s with { AtLeast = SafetyOptions.CheckShare(v.EndsWith('%') ? Real(v[..^1]) / 100 : Real(v)) }, s => s.AtLeast) with
        {
            Help = "The share of any arm that a term must reach to be listed as common, such as 5% (default 2%)",
            Label = "Common from",
            TakenBy = Verb.Safety,
        },
        OfRun.Flag("leave-one-out", (s, v) => s with { LeaveOneOut = v }, s => s.LeaveOneOut ? "true" : null) with
        {
            Help = "Also refit without each trial in turn",
            Label = "Leave out each trial",
            Mention = Mention.LeaveOneOut,
            TakenBy = Verb.Fit,
        },
        OfRun.Text("cumulative", "COLUMN", (s, v) => s with { Cumulative = v }, s => s.Cumulative) with
        {
            Help = "Also refit as the trials accrue, in the order of this column",
            Label = "Accrue by",
            Mention = Mention.Cumulative,
            TakenBy = Verb.Fit,
        },
        OfRun.Flag("classical", (s, v) => s with { Classical = v }) with
        {
            Help = "Also print the Mantel-Haenszel, Peto, exact and beta-binomial estimates",
            Label = "Classical estimates",
            TakenBy = Verb.Fit,
        },
        OfRun.List(
            "events", "200,800",
            (s, v) => s with { Events = [.. v.SelectMany(Sizes)] },
            s => s.Events.Select(count => Invariant($"{count}"))
        ) with
        {
            Help = "The sizes of the next trial to try, in events (default 25 to 3200, by doubling)",
            Label = "Events",
            Mention = Mention.Events,
            TakenBy = Verb.Design,
        },
        OfRun.Path("rbest", "FILE", (s, v) => s with { RBesT = v }) with
        {
            Help = "Save the prior of a new arm's risk as a robust beta mixture, for RBesT's read_mix_json",
            TakenBy = Verb.Map,
        },
        OfWording.Text("title", "TEXT", (w, v) => w with { Title = v }, w => w.Title) with
        {
            Help = "The report's title",
            Label = "Title",
            TakenBy = Comparing | Verb.Map,
        },
        OfWording.Text("treatment-name", "TEXT", (w, v) => w with { TreatmentName = v }, w => w.TreatmentName) with
        {
            Help = "What a report calls the treatment (default its name in the data)",
            Label = "Call the treatment",
            TakenBy = Comparing & ~Verb.Network,
        },
        OfWording.Text("control-name", "TEXT", (w, v) => w with { ControlName = v }, w => w.ControlName) with
        {
            Help = "What a report calls the control (default its name in the data)",
            Label = "Call the control",
            TakenBy = Comparing & ~Verb.Network,
        },
        OfWording.Text("outcome-name", "TEXT", (w, v) => w with { OutcomeName = v }, w => w.OutcomeName) with
        {
            Help = "What a report calls the outcome (default its name in the data)",
            Label = "Call the outcome",
            TakenBy = (Comparing | Verb.Map) & ~(Verb.Screen | Verb.Safety),
        },
        OfWording.Text("certainty", "RATING", (w, v) => w with { Certainty = ReportWording.Rating(v) }, w => w.Certainty) with
        {
            Help = "Your own GRADE rating, for the summary of findings: high, moderate, low or 'very low'",
            Label = "Certainty",
            TakenBy = Verb.Fit | Verb.Network,
            Control = new("not rated") { Choices = ["high", "moderate", "low", "very low"] },
        },
        OfWording.List("reasons", "TEXT", (w, v) => w with { Reasons = v }, w => w.Reasons) with
        {
            Help = "A reason for that rating, such as imprecision",
            Label = "Reasons",
            TakenBy = Verb.Fit | Verb.Network,
            Control = new("imprecision; risk of bias"),
        },
        OfWording.Pairs(
            "rating", "'NAME=RATING;REASON'",
            (w, v) => w with { Ratings = Merge(w.Ratings, v, "Drug A=low;imprecision", ReportWording.WithReasons) },
            w => w.Ratings.Select(pair => $"{pair.Key}={pair.Value}")
        ) with
        {
            Help = "Your GRADE rating of one treatment of a network, or of one flagged outcome, with any reasons",
            TakenBy = Verb.Network | Verb.Screen,
        },
        OfWording.Text("analyst", "TEXT", (w, v) => w with { Analyst = v }, w => w.Analyst) with
        {
            Help = "Who did the analysis, for the report's title page",
            Label = "Analyst",
            TakenBy = Comparing | Verb.Map,
        },
        OfWording.Text("date", "TEXT", (w, v) => w with { Date = v }, w => w.Date) with
        {
            Help = "The report's date; without this it has none",
            Label = "Date",
            TakenBy = Comparing | Verb.Map,
        },
        OfRun.Path("since", "DIR", (s, v) => s with { Since = v }) with
        {
            Help = "Also say what has changed since the run in this folder",
            TakenBy = Comparing & ~Verb.Design,
        },
        OfRun.Path("out", "DIR", (s, v) => s with { Out = v }) with
        {
            Help = "A folder for the report, figures, tables and settings",
            Label = "Folder",
            Mention = Mention.Report,
            TakenBy = Verb.Reporting,
        },
        OfRun.Flag("save-draws", (s, v) => s with { SaveDraws = v }) with
        {
            Help = "With --out: also write the draws as CmdStan CSV",
            TakenBy = Verb.Fit | Verb.Map | Verb.Network,
        },
        OfRun.Flag("details", (s, v) => s with { Details = v }) with
        {
            Help = "Also print the tables, the priors and the checks",
            TakenBy = Verb.Fit | Verb.Network | Verb.Screen | Verb.Safety,
        },
        OfRun.Choice<OutputFormat>("format", "text|json", (s, v) => s with { Format = v }) with
        {
            Help = "The form of the result on standard output (default text)",
            TakenBy = Verb.Reporting | Verb.Check,
        },
    ];
}
