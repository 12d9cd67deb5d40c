namespace HazardMeta.Model;

/// <summary>A gamma frailty of mean 1 and variance θ, under which L(x) = (1 + θx)^(−1/θ) takes the place of e^−x. A variance of 0 is none.</summary>
internal static class GammaFrailty
{
    /// <summary>1 − L(x): the chance that a time with the cumulative hazard x falls within follow-up.</summary>
    public static double Risk(double cumulative, double variance) =>
        (variance > 0 ? Math.Log(1 + variance * cumulative) / variance : cumulative) is var marginal && marginal < 1e-5
            ? marginal - marginal * marginal / 2
            : 1 - Math.Exp(-marginal);

    /// <summary>The inverse of <see cref="Risk"/>.</summary>
    public static double Cumulative(double risk, double variance) =>
        variance > 0 ? (Math.Pow(1 - risk, -variance) - 1) / variance : -Math.Log(1 - risk);
}
