using HazardMeta.Numerics;
using MathNet.Numerics;

namespace HazardMeta.Model;

/// <summary>
/// One form of evidence: the likelihood of what one arm, or one whole trial, reports. Its file also has its kind of <see cref="ModelArm"/>.
/// </summary>
internal abstract class Form(params PlacedArm[] arms)
{
    public PlacedArm[] Arms { get; } = arms;

    /// <summary>Whether it depends on the fatal share q.</summary>
    public virtual bool UsesFatalShare => false;

    /// <summary>The forms of one trial. An arm that reports nothing has none.</summary>
    public static IEnumerable<Form> Of(PlacedArm[] trial) =>
        trial.Select((placed, place) => placed.Arm.FormIn(trial, place)).OfType<Form>();

    /// <param name="hazards">Those of each of its <see cref="Arms"/>.</param>
    public abstract Dual LogLikelihood(ReadOnlySpan<Hazards> hazards);

    /// <summary>The log probability of counts in cells of these probabilities.</summary>
    protected static Dual Multinomial(params ReadOnlySpan<(int Count, Dual Probability)> cells)
    {
        var (sum, total) = ((Dual)0, 0);
        foreach (var (count, probability) in cells)
        {
            sum += count == 0 ? 0 : count * Dual.Log(probability) - SpecialFunctions.FactorialLn(count);
            total += count;
        }

        return sum + SpecialFunctions.FactorialLn(total);
    }
}
