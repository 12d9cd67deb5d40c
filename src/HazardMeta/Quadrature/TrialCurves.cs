using HazardMeta.Model;

namespace HazardMeta.Quadrature;

/// <summary>Makes the curves of the trials of a within-trial model of two treatments. Thread-safe.</summary>
internal sealed class TrialCurves(ModelSpec spec, ArmCurves known)
{
    private readonly PlacedArm[][] trials = spec.Arms.AsGiven;
    private readonly ILookup<int, Form> forms = spec.Forms.ToLookup(form => form.Arms[0].Slot);
    private readonly ArmSettings settings = new(spec);

    /// <summary>That of a trial, by its place in the order in which they were given.</summary>
    public TrialCurve Of(int trial)
    {
        Form[] own = [.. trials[trial].SelectMany(placed => forms[placed.Slot])];
        return new(spec, trials[trial], own, own is [_] ? [] : Array.ConvertAll(own, form => known.Of(form, settings.Of(form))));
    }
}
