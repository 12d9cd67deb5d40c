using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace HazardMeta.Networks;

/// <summary>The same trials with each dose as a treatment of its own, against which a curve is checked.</summary>
internal sealed class SingleDoses
{
    // With more, each has too little to check a curve with, and the fit is slow.
    private const int MostTreatments = 60;

    private readonly Dictionary<string, (Estimate Ratio, double[] Draws)> effects;

    private SingleDoses(Dictionary<string, (Estimate, double[])> effects) => this.effects = effects;

    /// <summary>Null where that network is too large, cannot be fitted or does not converge.</summary>
    public static SingleDoses? Fit(AnalysisPlan main, Effort effort, Engine engine, CancellationToken cancellation)
    {
        var (data, reference) = (main.Intake.Network!, main.Treatments[0]);
        NetworkTrial[] trials =
        [
            .. data.Trials.Select(trial =>
                trial with
                {
                    Arms =
                    [
                        .. trial.Arms.Select(arm =>
                            arm.Treatment == reference ? arm : new(arm.Arm.Label(arm.Treatment), arm.Arm with { Dose = null })
                        ),
                    ],
                }
            ),
        ];
        List<string> names = [.. trials.SelectMany(trial => trial.Arms).Select(arm => arm.Treatment).Prepend(reference).Distinct()];
        if (names.Count > MostTreatments)
        {
            return null;
        }

        // Doses that met only one another have no ratio to the control without a curve.
        var links = new Links(names.Count, trials.Select(trial => trial.Arms.Select(arm => names.IndexOf(arm.Treatment))));
        try
        {
            var plan = new AnalysisPlan(
                new TrialNetwork(trials.Where(trial => links.AreJoined(0, names.IndexOf(trial.Arms[0].Treatment))), data.TimeUnit),
                main.SettingsBeside with
                {
                    Include = [],
                    Exclude = [],
                    At =
                    [
                        .. main.Settings.At.Where(entry =>
                            Spelling.Find(
                                entry[..Math.Max(0, entry.LastIndexOf('='))].Trim(),
                                [.. main.Settings.Covariates, .. main.Settings.Subgroups]
                            )
                                is not null
                        ),
                    ],
                },
                reference
            );
            var posterior = engine.SolveBeside(plan, effort, cancellation);
            var effects = plan.Treatments.Index().Skip(1).Select(each => (Name: each.Item, Log: posterior.Effect(each.Index)));
            return posterior.Convergence.Converged
                ? new(effects.ToDictionary(each => each.Name, each => (each.Log.Summary.Exp(), each.Log.Spread(0))))
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public Estimate? RatioOf(string label) => effects.GetValueOrDefault(label).Ratio;

    /// <summary>The χ² test of the doses' posterior means against the nearest curve, by their posterior covariance; null with fewer than two.</summary>
    /// <param name="doses">Each dose's label, and its x.</param>
    /// <param name="curve">The kind of curve.</param>
    public double? Test(IEnumerable<(string Label, double Relative)> doses, DoseCurve curve)
    {
        var known = doses.Where(dose => effects.ContainsKey(dose.Label)).ToList();
        if (known.Count < 2)
        {
            return null;
        }

        // A dose without events has the prior's heavy tail, and no variance unless that is cut.
        var draws = Matrix<double>.Build.DenseOfRowArrays(
            known.Select(dose =>
            {
                var sorted = new SortedDraws(effects[dose.Label].Draws);
                var (low, high) = (sorted.Quantile(0.002), sorted.Quantile(0.998));
                return Array.ConvertAll(effects[dose.Label].Draws, draw => Math.Clamp(draw, low, high));
            })
        );
        var means = draws.RowSums() / draws.ColumnCount;
        var precision = (draws.TransposeAndMultiply(draws) / draws.ColumnCount - means.OuterProduct(means)).Inverse();
        double Distance(Func<double, double> factor)
        {
            var shape = CreateVector.Dense([.. known.Select(dose => factor(dose.Relative))]);
            return means * precision * means - Math.Pow(shape * precision * means, 2) / (shape * precision * shape);
        }

        double least =
            curve == DoseCurve.Linear
                ? Distance(dose => dose)
                : Enumerable.Range(-80, 161).Min(step => Distance(dose => Emax.Factor(dose, Math.Exp(step / 10.0))));
        return 1 - ChiSquared.CDF(Math.Max(1, known.Count - (curve == DoseCurve.Linear ? 1 : 2)), Math.Max(0, least));
    }
}
