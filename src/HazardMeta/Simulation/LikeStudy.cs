using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Model;
using HazardMeta.Model.Kernels;
using HazardMeta.Priors;

namespace HazardMeta.Simulation;

/// <summary>Builds a study from a fitted meta-analysis. Its hazards come from each trial's own counts and not from the fit, whose
/// assumption that trials are alike the study is meant to test.</summary>
internal static class LikeStudy
{
    public static Study Build(FitResult fit)
    {
        if (fit.Coefficients.Count + fit.Subgroups.Count > 0)
        {
            throw new InputException(
                $"{Mention.StudyLike} cannot simulate covariates or subgroups. Leave them out, or take one subgroup with {Mention.Include}."
            );
        }

        if (fit.Forms.Contains(Evidence.Patients))
        {
            throw new InputException(
                $"{Mention.StudyLike} simulates what trials publish, and not patients' own times. Write their counts with {Mention.Import}, and give it that table."
            );
        }

        bool hasEvents = fit.Model.AllArms.Any(arm => arm.ShowsEvents);
        if (!fit.Convergence.Converged || !hasEvents)
        {
            throw new InputException(
                $"{Mention.StudyLike} needs a fitted effect, but {(!hasEvents ? "these data have no events" : Say($"the fit of these data did not converge (see {Mention.Fit})"))}. Write a study file with hazards of your own: {Mention.ExampleStudy} prints one."
            );
        }

        var settings = fit.Settings with { Include = [], Exclude = [] };
        var (rates, paper) = (new OwnRates(fit), settings.OfPaper(Anchor.Control));
        double[] effects = [0, Round(fit.LogHazardRatio.Median), Round(Math.Log(1.5)), Round(Math.Log(2))],
            spreads = [0, Round(fit.Heterogeneity?.Median ?? 0.25)];
        double Fatal(string name) => Round(fit.Parameters.GetValueOrDefault(name)?.Median ?? 0);
        var truth = new Truth(new(rates.Overall), new(0), new(0), Fatal(PriorNames.ControlFatal), Fatal(PriorNames.TreatmentFatal))
        {
            Anchor = Anchor.Within,
            Frailty = settings.Frailty,
            EventTimes = fit.Model.Timing.Pieces is null ? EventTimes.Exponential : settings.EventTimes,
        };
        return new Study(
            "your trials",
            [.. fit.Model.Arms.AsGiven.Select(trial => rates.Design(trial[0].Arm, trial[1].Arm))],
            truth,
            [
                .. effects
                    .Distinct()
                    .SelectMany(effect => spreads.Distinct().Select(spread => new Scenario(effect, spread, Round(fit.Fitted.Shape)))),
            ],
            [
                new("random", settings with { Model = EffectModel.Random }),
                new("common", settings with { Model = EffectModel.Common }),
                .. fit.Fitted.Paper is not null && MetaAnalysis.FindFaults(fit.Data, paper) is []
                    ? [new("paper", paper)]
                    : Array.Empty<StudyAnalysis>(),
                .. fit.WithinTrial is null
                    ? []
                    : new StudyAnalysis[]
                    {
                        new("within", settings with { Anchor = Anchor.Within, Borrow = BorrowingKind.None, MapPrior = null }),
                    },
            ]
        )
        {
            HistoricalArms = fit.Borrowing?.History is null ? [] : [.. rates.History()],
            TimeUnit = fit.Data.TimeUnit,
            Seed = settings.Seed,
        };
    }

    // Three significant digits keep the study file readable.
    private static double Round(double value, string digits = "G3") =>
        double.Parse(value.ToString(digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Each trial's events over its time at risk, after adding half the events that the overall rate expects of it, but no more than half an event, so that none is 0. All are then scaled back to the total.</summary>
    private sealed class OwnRates
    {
        private readonly ModelArm[] history;
        private readonly double perUnit;
        private readonly ModelSpec model;
        private readonly Func<ModelArm[], double> mainRate,
            historicalRate;

        public OwnRates(FitResult fit)
        {
            (model, perUnit) = (fit.Model.AtShape(Round(fit.Fitted.Shape)), fit.Data.TimeUnit?.InYears() ?? 1);
            model = model.Timing.Pieces is { IsImmediate: false } pieces
                ? model with
                {
                    Timing = new(
                        Pieces: Timings.Scaled(pieces, [.. model.AllArms.Select(arm => arm is RatioArm ? perUnit : arm.FollowUp)])
                    ),
                }
                : model;
            history = Array.ConvertAll(TrialForms.OfHistory(fit.Data, fit.Settings), trial => trial.Arms[0].Arm);
            mainRate = Rates(Array.ConvertAll(model.Arms.Trials, trial => Array.ConvertAll(trial, placed => placed.Arm)));
            historicalRate = Rates(Array.ConvertAll(history, arm => new[] { arm }));
        }

        public double Overall => Hazard(mainRate([.. model.AllArms]));

        // Where z is unknown, the arms of a trial are taken to leave alike: as the other did, or else not at all.
        public TrialDesign Design(ModelArm control, ModelArm treatment)
        {
            double rate = mainRate([control, treatment]),
                shared = Dropout(control) ?? Dropout(treatment) ?? 0;
            return (control, treatment) is (RatioArm first, RatioArm second)
                ? new(new(control.Patients, 1), new(treatment.Patients, 1))
                {
                    StandardError = Round(second.Estimate.Against(first.Estimate).StandardError),
                }
                : new(Design(control, rate, shared), Design(treatment, rate, shared));
        }

        public IEnumerable<ArmDesign> History() => history.Select(arm => Design(arm, historicalRate([arm]), 0));

        private ArmDesign Design(ModelArm arm, double rate, double otherDropout) =>
            arm is ExposedArm { Exposure: var exposure }
                ? new(arm.Patients, 1) { Exposure = InDataUnit(exposure), EventHazard = Hazard(rate) }
                : new(arm.Patients, InDataUnit(arm.FollowUp))
                {
                    ReportsEvents = arm.RoughEvents is not null,
                    HidesUpTo = arm.IsBounded ? arm.EventsAtMost : null,
                    ReportsLeavers = arm.Leavers is not null,
                    ReportsFatal = arm.FatalEvents is not null,
                    ReportsMeanTime = arm is TimedArm,
                    EventHazard = Hazard(rate),
                    DropoutHazard = Round(Dropout(arm) ?? otherDropout),
                };

        // Twelve digits undo the rounding of the way to years and back.
        private double InDataUnit(double time) => Round(time / perUnit, "G12");

        private double Hazard(double rate) => Round(Math.Pow(rate, 1 / model.Shape));

        private double? Dropout(ModelArm arm) =>
            arm.DropOuts is { } left
                ? GammaFrailty.Cumulative((left + 0.5) / (arm.Patients + 1), model.Frailty) / arm.FollowUp
                : (arm as TimedArm)?.Dropout;

        // Arms of which none reports y get the overall rate.
        private Func<ModelArm[], double> Rates(ModelArm[][] trials)
        {
            static double Events(ModelArm[] arms) => arms.Sum(arm => arm.RoughEvents ?? 0);
            double Time(ModelArm[] arms) =>
                arms.Where(arm => arm.RoughEvents is not null).Sum(arm => OwnHazard.TimeUntilEvent(arm, model.Timing));
            double total = Math.Max(0.5, trials.Sum(Events)),
                overall = trials.Sum(Time) is > 0 and var time ? total / time : 1;
            double Smoothed(ModelArm[] arms) => Events(arms) + Math.Min(1, overall * Time(arms)) / 2;
            double scale = total / trials.Sum(Smoothed);
            return arms => Time(arms) > 0 ? scale * Smoothed(arms) / Time(arms) : overall;
        }
    }
}
