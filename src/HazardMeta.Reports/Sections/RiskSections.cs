using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Networks;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Figures;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of absolute effects. Every risk names the question that it answers.</summary>
internal static class RiskSections
{
    /// <param name="estimand">The question.</param>
    /// <param name="hasDeaths">Whether the data have deaths from other causes. If not, nothing is said of any.</param>
    public static string Question(Estimand estimand, bool hasDeaths = false) =>
        estimand switch
        {
            Estimand.NobodyLeaves => hasDeaths ? "if nobody left or died of anything else" : "if nobody left early",
            Estimand.Competing => hasDeaths ? "allowing for death from other causes" : "allowing for incomplete follow-up",
            _ => "as the controls were followed",
        };

    /// <summary>As in "over 2 years, allowing for death from other causes".</summary>
    public static string Scope(AbsoluteEffect absolute) =>
        $"{Words.Over(absolute.Horizon)}, {Question(absolute.Estimand, absolute.HasDeaths)}";

    public static string Source(AnalysisSettings settings) => settings.BaselineRisk is null ? "from the control arms" : "as given";

    public static Block[] Of(FitResult fit)
    {
        if (fit.Absolute is not { } absolute)
        {
            return
            [
                new Heading("Absolute effects"),
                NoRisk("control", fit.Data.Trials.Select(trial => trial.Control)),
                .. Seen([
                    ("treatment", [.. fit.Data.Trials.Select(trial => trial.Treatment)]),
                    ("control", [.. fit.Data.Trials.Select(trial => trial.Control)]),
                ]),
                .. Deaths([fit.Effect], isNetwork: false),
            ];
        }

        return
        [
            Title(absolute),
            new Facts([
                ("Control risk", $"{Words.PerThousand(absolute.ControlRisk)}, {Source(absolute)}"),
                ("Treatment risk", Words.PerThousand(absolute.TreatmentRisk)),
                ("Difference", Words.PerThousand(absolute.RiskDifference)),
                ($"Number needed to {Direction(absolute)}", Words.NumberNeeded(absolute.RiskDifference)),
            ]),
            .. Deaths([fit.Effect], isNetwork: false),
            new Paragraph(Proviso([fit.Effect], isNetwork: false) + Note(absolute, fit.Forms)) { Advice = HowToSet },
        ];
    }

    public static Block[] Of(NetworkResult network)
    {
        var others = network.Treatments.Skip(1).ToList();
        if (others[0].Absolute is not { } first)
        {
            return
            [
                new Heading("Absolute effects"),
                NoRisk(network.Reference, network.Data.Under(network.Reference)),
                .. Seen([.. network.Treatments.Select(each => (each.Name, network.Data.Under(each.Name)))]),
                .. Deaths(others, isNetwork: true),
            ];
        }

        string[] Row(TreatmentResult each) =>
            each.Absolute is not { } own
                ? []
                :
                [
                    NetworkWords.Name(each),
                    Words.PerThousand(own.TreatmentRisk),
                    Words.PerThousand(own.RiskDifference),
                    $"{Direction(own)} {Words.NumberNeeded(own.RiskDifference)}",
                ];
        return
        [
            Title(first),
            new Grid(
                ["Treatment", "Risk", "Difference", "Number needed to"],
                "lrrl",
                [
                    [network.Reference, Words.PerThousand(first.ControlRisk), "", ""],
                    .. others.Select(Row),
                ]
            )
            {
                Caption = $"Risks, and their differences from {network.Reference}",
            },
            .. Deaths(others, isNetwork: true),
            new Paragraph(
                $"{Proviso(others, isNetwork: true)}{network.Reference} is the control here, with its risk {Source(first)}. {Note(first, network.Forms)}"
            )
            {
                Advice = HowToSet,
            },
        ];
    }

    /// <summary>Where patients have their own times, the observed curves take the place of the model's.</summary>
    public static Block[] Incidences(Fitted fit) =>
        !fit.Plan.Forms.Contains(Evidence.Patients) && IncidenceFigure.Of(fit) is { } figure ? [new Picture(figure)] : [];

    /// <summary>The sentence for the methods; null without absolute effects.</summary>
    public static string? Method(Fitted fit) =>
        fit.Effects[0].Absolute is not { } absolute
            ? null
            : $"Absolute effects apply the hazard ratio to a control risk that is taken as known, {(absolute.ControlTrials > 0 ? $"and was derived from {Derivation(fit, absolute)}" : "and was chosen by the authors")}."
                + (
                    absolute is { Estimand: Estimand.Competing, HasDeaths: true }
                        ? " They are cumulative incidences, with deaths from other causes at a constant hazard, whose ratio came from a within-trial fit of its own."
                        : ""
                );

    public static string InOneSentence(AbsoluteEffect absolute, Names names) =>
        $"{Words.Capital(Scope(absolute))}, {Words.PerThousand(absolute.ControlRisk)} of 1,000 patients would have the event with {names.Control}, "
        + $"and {Words.PerThousand(absolute.TreatmentRisk)} with {names.Treatment}: a difference of {Words.PerThousand(absolute.RiskDifference)} per 1,000.";

    /// <summary>The absolute effects of one comparison as a paper tells them; empty without any.</summary>
    public static string InProse(FitResult fit, Names names) =>
        Words.Sentences(
            fit.Absolute is not { } absolute
                ? null
                : Words.Sentences(
                    InOneSentence(absolute, names),
                    absolute.RiskDifference.Excludes(0)
                        ? $"The number needed to {Direction(absolute)} is {Words.NumberNeeded(absolute.RiskDifference)}."
                        : null,
                    absolute.ControlTrials > 0
                        ? $"The control risk comes from {Words.Count(absolute.ControlTrials, "trial")}{(absolute.ControlRange is var (lowest, highest) ? $", whose own risks ranged from {Words.PerThousand(lowest)} to {Words.PerThousand(highest)} per 1,000" : "")}."
                        : null,
                    Proviso([fit.Effect], isNetwork: false).TrimEnd()
                ),
            fit.Competing is not { } deaths ? null : $"The hazard ratio of death from other causes was {Words.Ratio(deaths)}.",
            fit is { Competing.LogHazardRatio.Side: not 0 and var side, Absolute.Estimand: Estimand.Competing }
                ? $"Patients on {names.Treatment} live {(side < 0 ? "longer, which by itself raises" : "less long, which by itself lowers")} their risk of the event."
                : null
        );

    private static string Derivation(Fitted fit, AbsoluteEffect absolute)
    {
        if (absolute.IsObserved)
        {
            string risk = absolute.Estimand switch
            {
                Estimand.Followed => "the share of the controls with the event",
                Estimand.Competing when absolute.HasDeaths => "the Aalen-Johansen estimate in the controls",
                _ => "the Kaplan-Meier estimate in the controls",
            };
            return fit.Plan.Forms.Length == 1
                ? risk
                : $"{risk}, averaged with the trials' sizes over those that still had a tenth of their controls under observation at the time stated";
        }

        const string Observed = "the observed cumulative hazard";
        int own = fit.Plan.Forms.Count(form => form == Evidence.Patients);
        string arms =
            fit.Plan.Forms.Length == 1
                ? "the control arm"
                : $"the control arms{(absolute.AreTrialsNear is null ? "" : " whose follow-up was nearest the time stated")}";
        return own == fit.Plan.Forms.Length
            ? $"{Observed} in {arms}"
            : $"the events over the time at risk of {arms}{(own > 0 ? $" or, where patients had their own times, {Observed}" : "")}";
    }

    private static Heading Title(AbsoluteEffect absolute) => new($"Absolute effects per 1,000 patients, {Scope(absolute)}");

    private static string Direction(AbsoluteEffect absolute) => absolute.RiskDifference.Median >= 0 ? "harm" : "benefit";

    private static string Source(AbsoluteEffect absolute) =>
        absolute.ControlTrials == 0
            ? "as given"
            : $"from {Words.Count(absolute.ControlTrials, "trial")}"
                + absolute.AreTrialsNear switch
                {
                    _ when absolute.IsObserved => " that reached that time",
                    true => " within a factor of 2 of that length",
                    false => " nearest that length that had events",
                    _ => "",
                }
                + (
                    absolute.ControlRange is var (lowest, highest)
                        ? $"; a single trial gives from {Words.PerThousand(lowest)} to {Words.PerThousand(highest)}"
                        : ""
                );

    private static string Proviso(List<TreatmentResult> effects, bool isNetwork) =>
        effects.FindAll(each => each.Timing?.DependsOnTiming == true) is [_, ..] some
            ? $"These risks hold only for a constant hazard: like the ratio{(isNetwork ? " of " + Words.List(some.ConvertAll(each => each.Name)) : "")}, they depend on when events happen. "
            : "";

    private static string Note(AbsoluteEffect absolute, IReadOnlyList<Evidence> forms) =>
        "The control risk is taken as known"
        + absolute.HorizonSource switch
        {
            HorizonSource.FollowUp => ", and the horizon is the median follow-up",
            HorizonSource.TimeAtRisk => ", and the horizon is the median of the arms' mean times at risk",
            HorizonSource.Both => ", and the horizon is the median of the arms' follow-up or, without one, mean time at risk",
            _ => "",
        }
        + (
            absolute.HorizonSource != HorizonSource.Chosen && forms.Contains(Evidence.Patients)
                ? ", which for patients with their own times lasts until nine in ten have left"
                : ""
        )
        + ".";

    private static Phrase HowToSet => Say($"{Mention.BaselineRisk} sets the risk, and {Mention.Horizon} the time.");

    private static Block[] Deaths(List<TreatmentResult> effects, bool isNetwork)
    {
        string? Consequence(int side, string life, string risk) =>
            effects.FindAll(each => each.Competing!.LogHazardRatio.Side == side && each.Absolute?.Estimand == Estimand.Competing)
                is [_, ..] some
                ? $"Patients on {Words.List(some.ConvertAll(each => each.Name))} live {life}, which by itself {risk} their risk of the event, even at a hazard ratio of 1."
                : null;
        return effects[0].Competing is null
            ? []
            :
            [
                new Facts([
                    .. effects.Select(each =>
                        (
                            $"Death from other causes{(isNetwork ? ", " + each.Name : "")}",
                            $"hazard ratio {Words.Ratio(each.Competing!)}, within trials"
                        )
                    ),
                ]),
                .. new[] { Consequence(-1, "longer", "raises"), Consequence(1, "less long", "lowers") }
                    .OfType<string>()
                    .Select(text => new Paragraph(text)),
            ];
    }

    // Without a control risk the ratio gives no risk, so each side's own count stands for it.
    private static Block[] Seen((string Name, Arm[] Arms)[] sides)
    {
        static string? Share(Arm[] arms)
        {
            var known = Array.FindAll(arms, arm => arm is { Patients: > 0, Events: not null } || arm.IsBounded);
            var (events, patients) = (known.Sum(arm => (double)(arm.Events ?? arm.EventsAtMost)!), known.Sum(arm => (double)arm.Patients));
            string bound = Array.Exists(known, arm => arm.IsBounded) ? "at most " : "";
            return known is []
                ? null
                : Invariant($"{bound}{events:N0} of {patients:N0} patients, or {Words.PerThousand(events / patients)} per 1,000");
        }

        (string, string)[] facts =
        [
            .. sides.Where(side => Share(side.Arms) is not null).Select(side => ($"Seen with {side.Name}", Share(side.Arms)!)),
        ];
        return facts is [] ? [] : [new Facts([.. facts])];
    }

    public static Paragraph NoRisk(string name, IEnumerable<Arm> arms) =>
        arms.Any(arm => arm.Events > 0)
            ? new($"Every event under {name} came after the horizon, so the data show no risk by then.")
            {
                Advice = $"Give a later {Mention.Horizon}, or a risk with {Mention.BaselineRisk}.",
            }
            : new(
                $"The {(arms.Any(arm => arm.IsBounded) ? "data count no events" : arms.Any(arm => arm.Events is not null) ? "data show no events" : "trials give no counts of events")} under {name} from which to take a risk."
            )
            {
                Advice = $"Give one with {Mention.BaselineRisk}.",
            };
}
