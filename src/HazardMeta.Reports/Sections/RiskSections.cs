using HazardMeta.Analysis;
using HazardMeta.Data;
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

    public static Block[] Of(Fitted fit)
    {
        if (fit.Effects[0].Absolute is not { } first)
        {
            return [new Heading("Absolute effects"), NoRisk(fit), .. Seen(fit), .. Deaths(fit)];
        }

        string control = fit.IsNetwork ? $"{fit.Control} is the control here, with its risk {Source(first)}." : "";
        return
        [
            new Heading($"Absolute effects per 1,000 patients, {Scope(first)}"),
            fit.IsNetwork ? Table(fit, first) : Lines(first),
            .. Deaths(fit),
            new Paragraph(Words.Sentences(Proviso(fit), control, Note(first, fit.Plan.Forms))) { Advice = HowToSet },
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
                    Proviso(fit.Fitted)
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

    private static Facts Lines(AbsoluteEffect absolute) =>
        new([
            ("Control risk", $"{Words.PerThousand(absolute.ControlRisk)}, {Source(absolute)}"),
            ("Treatment risk", Words.PerThousand(absolute.TreatmentRisk)),
            ("Difference", Words.PerThousand(absolute.RiskDifference)),
            ($"Number needed to {Direction(absolute)}", Words.NumberNeeded(absolute.RiskDifference)),
        ]);

    private static Grid<TreatmentResult> Table(Fitted fit, AbsoluteEffect first) =>
        Grid.Of(fit.Effects.Prepend(new() { Name = fit.Control }))
            .Left("Treatment", NetworkWords.Name)
            .Right("Risk", each => Words.PerThousand(each.Absolute?.TreatmentRisk), Words.PerThousand(first.ControlRisk))
            .Right("Difference", each => Words.PerThousand(each.Absolute?.RiskDifference))
            .Left("Number needed to", each =>
                each.Absolute is { } own ? $"{Direction(own)} {Words.NumberNeeded(own.RiskDifference)}" : null
            ) with
        {
            Caption = $"Risks, and their differences from {fit.Control}",
        };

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

    private static string? Proviso(Fitted fit) =>
        fit.Effects.Where(each => each.Timing?.DependsOnTiming == true).Select(each => each.Name).ToList() is [_, ..] some
            ? $"These risks hold only for a constant hazard: like the ratio{(fit.IsNetwork ? " of " + Words.List(some) : "")}, they depend on when events happen."
            : null;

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

    private static Block[] Deaths(Fitted fit)
    {
        var effects = fit.Effects.ToList();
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
                            $"Death from other causes{(fit.IsNetwork ? ", " + each.Name : "")}",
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
    private static Block[] Seen(Fitted fit)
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

        var sides = fit.Plan.Treatments.Select((name, i) => ($"Seen with {name}", (Phrase?)Share(fit.Plan.Intake.ArmsUnder(i))));
        var facts = Facts.Known(fit.IsNetwork ? sides : sides.Reverse());
        return facts.Items is [] ? [] : [facts];
    }

    public static Paragraph NoRisk(Fitted fit)
    {
        var arms = fit.Plan.Intake.ArmsUnder(0);
        if (arms.Any(arm => arm.Events > 0))
        {
            return new($"Every event under {fit.Control} came after the horizon, so the data show no risk by then.")
            {
                Advice = $"Give a later {Mention.Horizon}, or a risk with {Mention.BaselineRisk}.",
            };
        }

        string lack =
            arms.Any(arm => arm.IsBounded) ? "data count no events"
            : arms.Any(arm => arm.Events is not null) ? "data show no events"
            : "trials give no counts of events";
        return new($"The {lack} under {fit.Control} from which to take a risk.") { Advice = $"Give one with {Mention.BaselineRisk}." };
    }
}
