using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Likelihood;
using HazardMeta.Model;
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
                "--like cannot simulate covariates or subgroups. Leave them out, or take one subgroup with --include."
            );
        }

        if (!fit.Convergence.Converged || fit.Data.Events == 0)
        {
            throw new InputException(
                $"--like needs a fitted effect, but {(fit.Data.Events == 0 ? "these data have no events" : "the fit of these data did not converge (see `hazmeta fit`)")}. Write a study file with hazards of your own: `hazmeta example oncology-study` prints one."
            );
        }

        var settings = fit.Settings with { Include = [], Exclude = [] };
        var rates = new OwnRates(fit);
        double[] effects = [0, Round(fit.LogHazardRatio.Median), Round(Math.Log(1.5)), Round(Math.Log(2))],
            spreads = [0, Round(fit.Heterogeneity?.Median ?? 0.25)];
        double Fatal(string name) => Round(fit.Parameters.GetValueOrDefault(name)?.Median ?? 0);
        var truth = new Truth(new(rates.Overall), new(0), new(0), Fatal(PriorNames.ControlFatal), Fatal(PriorNames.TreatmentFatal))
        {
            Anchor = Anchor.Within,
            Frailty = settings.Frailty,
        };
        return new Study(
            "your trials",
            [.. fit.Data.Trials.Select(rates.Design)],
            truth,
            [
                .. effects
                    .Distinct()
                    .SelectMany(effect => spreads.Distinct().Select(spread => new Scenario(effect, spread, Round(fit.Shape)))),
            ],
            [
                new("random", settings with { Model = EffectModel.Random }),
                new("common", settings with { Model = EffectModel.Common }),
                .. fit.WithinTrial is null
                    ? []
                    : new StudyAnalysis[]
                    {
                        new("within", settings with { Anchor = Anchor.Within, Borrow = BorrowingKind.None, MapPrior = null }),
                    },
            ]
        )
        {
            HistoricalArms = fit.Borrowing?.History is null ? [] : [.. fit.Data.HistoricalArms.Select(rates.Design)],
            TimeUnit = fit.Data.TimeUnit,
            Seed = settings.Seed,
        };
    }

    // Three significant digits keep the study file readable.
    private static double Round(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Each trial's events over its time at risk, with half an event at the overall rate added so that none is 0.</summary>
    private sealed class OwnRates
    {
        private readonly TrialSet data;
        private readonly ModelSpec model;
        private readonly double mainRate,
            historicalRate;

        public OwnRates(FitResult fit)
        {
            (data, model) = (fit.Data, fit.Model with { Shape = Round(fit.Shape) });
            mainRate = Rate(data.Arms, null);
            historicalRate = Rate(data.HistoricalArms.Select(historical => historical.Arm), null);
        }

        public double Overall => Hazard(mainRate);

        // Where z is unknown, the arms of a trial are taken to leave alike: as the other did, or else not at all.
        public TrialDesign Design(Trial trial)
        {
            double rate = Rate([trial.Control, trial.Treatment], mainRate),
                shared = Dropout(trial.Control) ?? Dropout(trial.Treatment) ?? 0;
            return new(Design(trial.Control, rate, shared), Design(trial.Treatment, rate, shared));
        }

        public ArmDesign Design(HistoricalArm historical) => Design(historical.Arm, Rate([historical.Arm], historicalRate), 0);

        private ArmDesign Design(Arm arm, double rate, double otherDropout) =>
            new(arm.Patients, arm.FollowUp)
            {
                ReportsEvents = arm.Events is not null,
                ReportsLeavers = arm.Leavers is not null,
                ReportsFatal = arm.FatalEvents is not null,
                EventHazard = Hazard(rate),
                DropoutHazard = Round(Dropout(arm) ?? otherDropout),
            };

        private double Hazard(double rate) => Round(Math.Pow(rate, 1 / model.Shape));

        private double? Dropout(Arm arm) =>
            arm.DropOuts is { } left
                ? FrailtyCells.Cumulative((left + 0.5) / (arm.Patients + 1), model.Frailty) / data.InModelTime(arm).FollowUp
                : null;

        private double Rate(IEnumerable<Arm> arms, double? overall)
        {
            var reporting = arms.Where(arm => arm.Events is not null).Select(data.InModelTime).ToList();
            return (reporting.Sum(arm => (double)arm.Events!) + 0.5) / (reporting.Sum(model.TimeUntilEvent) + (0.5 / overall ?? 0));
        }
    }
}
