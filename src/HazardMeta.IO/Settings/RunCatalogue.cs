using HazardMeta.Data;
using HazardMeta.Screening;
using HazardMeta.Sensitivity;
using static HazardMeta.IO.Settings.SettingText;

namespace HazardMeta.IO.Settings;

/// <summary>The options that say what a job is to do beside its fit, and what it is to write.</summary>
internal static class RunCatalogue
{
    private const Verb Comparing = Verb.Fit | Verb.Sensitivity | Verb.Screen | Verb.Network | Verb.Design;

    public static Setting[] All() =>
        [
            new Setting(
                SettingTopic.Run,
                "vary",
                SettingKind.List,
                "'NAME=A;B;C'",
                "Values to try for a prior, model, anchor, borrow, map-weight, frailty, event-times or dose-curve; several are crossed",
                (s, v) => s with { Variations = Array.ConvertAll(v, Variation.Parse) },
                s => s.Variations.Select(variation => variation.ToString())
            ).For(Verb.Sensitivity),
            new Setting(
                SettingTopic.Run,
                "reference",
                SettingKind.Text,
                "LABEL",
                "Take the data as a network, against this treatment (for network, by default the control, or else the treatment in most trials)",
                (s, v) => s with { Network = s.Network with { Reference = v[0] } },
                s => s.Network.Reference
            ).For(Verb.Network | Verb.Sensitivity | Verb.Check),
            new Setting(
                SettingTopic.Run,
                "split",
                SettingKind.List,
                "'A;B'|all",
                "Set a comparison's direct evidence against its indirect evidence",
                (s, v) => s with { Network = s.Network with { Splits = v } },
                s => s.Network.Splits
            ).For(Verb.Network),
            new Setting(
                SettingTopic.Run,
                "false-discovery-rate",
                SettingKind.Number,
                "P",
                "The most that the expected share of false flags may be (default 0.1)",
                (s, v) => s with { FalseDiscoveryRate = Screen.CheckRate(Real(v[0])) },
                s => s.FalseDiscoveryRate
            ).For(Verb.Screen),
            new Setting(
                SettingTopic.Run,
                "leave-one-out",
                SettingKind.Flag,
                "",
                "Also refit without each trial in turn",
                (s, v) => s with { LeaveOneOut = Flag(v[0]) },
                s => s.LeaveOneOut ? "true" : null
            ).For(Verb.Fit),
            new Setting(
                SettingTopic.Run,
                "cumulative",
                SettingKind.Text,
                "COLUMN",
                "Also refit as the trials accrue, in the order of this column",
                (s, v) => s with { Cumulative = v[0] },
                s => s.Cumulative
            ).For(Verb.Fit),
            new Setting(
                SettingTopic.Run,
                "classical",
                SettingKind.Flag,
                "",
                "Also print the Mantel-Haenszel, Peto, exact and beta-binomial estimates",
                (s, v) => s with { Classical = Flag(v[0]) },
                _ => null
            ).For(Verb.Fit),
            new Setting(
                SettingTopic.Run,
                "events",
                SettingKind.List,
                "200,800",
                "The sizes of the next trial to try, in events (default 25 to 3200, by doubling)",
                (s, v) => s with { Events = [.. v.SelectMany(text => text.Split(',')).Select(Whole<int>)] },
                s => s.Events.Select(count => Invariant($"{count}"))
            ).For(Verb.Design),
            new Setting(
                SettingTopic.Run,
                "rbest",
                SettingKind.Path,
                "FILE",
                "Save the prior of a new arm's risk as a robust beta mixture, for RBesT's read_mix_json",
                (s, v) => s with { RBesT = v[0] },
                _ => null
            ).For(Verb.Map),
            new Setting(
                SettingTopic.Run,
                "title",
                SettingKind.Text,
                "TEXT",
                "The report's title",
                (s, v) => s with { Wording = s.Wording with { Title = v[0] } },
                s => s.Wording.Title
            ).For(Comparing | Verb.Map),
            new Setting(
                SettingTopic.Run,
                "treatment-name",
                SettingKind.Text,
                "TEXT",
                "What a report calls the treatment (default its name in the data)",
                (s, v) => s with { Wording = s.Wording with { TreatmentName = v[0] } },
                s => s.Wording.TreatmentName
            ).For(Comparing & ~Verb.Network),
            new Setting(
                SettingTopic.Run,
                "control-name",
                SettingKind.Text,
                "TEXT",
                "What a report calls the control (default its name in the data)",
                (s, v) => s with { Wording = s.Wording with { ControlName = v[0] } },
                s => s.Wording.ControlName
            ).For(Comparing & ~Verb.Network),
            new Setting(
                SettingTopic.Run,
                "outcome-name",
                SettingKind.Text,
                "TEXT",
                "What a report calls the outcome (default its name in the data)",
                (s, v) => s with { Wording = s.Wording with { OutcomeName = v[0] } },
                s => s.Wording.OutcomeName
            ).For((Comparing | Verb.Map) & ~Verb.Screen),
            new Setting(
                SettingTopic.Run,
                "certainty",
                SettingKind.Text,
                "RATING",
                "Your own GRADE rating, for the summary of findings: high, moderate, low or 'very low'",
                (s, v) => s with { Wording = s.Wording with { Certainty = ReportWording.Rating(v[0]) } },
                s => s.Wording.Certainty
            ).For(Verb.Fit | Verb.Network),
            new Setting(
                SettingTopic.Run,
                "reasons",
                SettingKind.List,
                "TEXT",
                "A reason for that rating, such as imprecision",
                (s, v) => s with { Wording = s.Wording with { Reasons = v } },
                s => s.Wording.Reasons
            ).For(Verb.Fit | Verb.Network),
            new Setting(
                SettingTopic.Run,
                "since",
                SettingKind.Path,
                "DIR",
                "Also say what has changed since the run in this folder",
                (s, v) => s with { Since = v[0] },
                _ => null
            ).For(Comparing & ~Verb.Design),
            new Setting(
                SettingTopic.Run,
                "out",
                SettingKind.Path,
                "DIR",
                "A folder for the report, figures, tables and settings",
                (s, v) => s with { Out = v[0] },
                _ => null
            ).For(Verb.Reporting),
            new Setting(
                SettingTopic.Run,
                "save-draws",
                SettingKind.Flag,
                "",
                "With --out: also write the draws as CmdStan CSV",
                (s, v) => s with { SaveDraws = Flag(v[0]) },
                _ => null
            ).For(Verb.Fit | Verb.Map | Verb.Network),
            new Setting(
                SettingTopic.Run,
                "format",
                SettingKind.Text,
                "text|json",
                "The form of the result on standard output (default text)",
                (s, v) => s with { Format = Spelling.Parse<OutputFormat>(v[0]) },
                _ => null
            ).For(Verb.Reporting | Verb.Check),
        ];
}
