using HazardMeta.Priors;

namespace HazardMeta.Model;

/// <summary>The treatments whose d is multiplied by g(x) = x (h + 1)/(h + x), each with its own h. Any other's is multiplied by x, which is 1 without doses.</summary>
/// <param name="Treatments">Their indices.</param>
/// <param name="Names">The names of their h among the draws.</param>
/// <param name="Prior">The prior of each h.</param>
internal sealed record Emax(int[] Treatments, string[] Names, Prior Prior)
{
    public static double Factor(double dose, double ed50) => dose * (ed50 + 1) / (ed50 + dose);

    /// <summary>The treatment's place among them; −1 if it has no such curve.</summary>
    public int PlaceOf(int treatment) => Array.IndexOf(Treatments, treatment);
}
