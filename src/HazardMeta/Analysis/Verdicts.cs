using HazardMeta.Data;

namespace HazardMeta.Analysis;

/// <summary>Says where the side of 1, or of a margin, on which a sampled interval lies could change with the seed.</summary>
internal static class Verdicts
{
    public static IEnumerable<Notice> Warnings(Fitted fit)
    {
        double[] Near(TreatmentResult effect) =>
            [.. fit.Settings.Margins.Prepend(1).Where(limit => effect.LogHazardRatio!.EndsNear(Math.Log(limit)))];
        var open = fit.Effects.Where(effect => Near(effect) is not []).ToList();
        if (!fit.Convergence.Converged || open is [])
        {
            yield break;
        }

        string limits = string.Join(
                fit.Effects.Count > 1 ? " or " : " and ",
                open.SelectMany(Near).Select(limit => Invariant($"{limit:G6}")).Distinct()
            ),
            whose = fit.Effects.Count > 1 ? $" of {Spelling.List(open.Select(effect => effect.Name))}" : "";
        yield return new(
            "borderline",
            Invariant(
                $"After {fit.Convergence.Draws:N0} draws an end of the interval{whose} is at {limits}, within Monte Carlo error, so another seed could put it on either side."
            ),
            $"Report it as ending there, and not as excluding or including it. More {Mention.Draws} may settle it."
        )
        {
            Treatments = fit.Plan.IsNetwork ? [.. open.Select(effect => effect.Name)] : [],
        };
    }
}
