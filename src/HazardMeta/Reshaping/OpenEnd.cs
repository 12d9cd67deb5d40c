using HazardMeta.Model;
using HazardMeta.Numerics;

namespace HazardMeta.Reshaping;

/// <summary>
/// Treatments whose effects the events bind to one another but, on one side or both, not to the control's. The posterior of
/// their mean then has the prior's heavy tail. Stretching that mean exponentially makes the tail one that the sampler can cross.
/// </summary>
/// <remarks>Without it, some networks with a treatment that has no events do not converge.</remarks>
internal sealed class OpenEnd(int[] members, bool below, bool above) : IMap
{
    private double origin,
        scale = 1;
    private Mapped latest;

    public static OpenEnd[] Find(ModelSpec spec)
    {
        var bounds = new EffectBounds(spec.Arms.Trials, spec.Fatal.Length);
        return
        [
            .. Enumerable
                .Range(1, spec.Fatal.Length - 1)
                .Where(treatment => !bounds.AreBound(treatment, 0))
                .GroupBy(treatment => Enumerable.Range(1, treatment).First(other => bounds.AreBound(treatment, other)))
                .Select(group => new OpenEnd(
                    [.. group.Select(treatment => treatment - 1)],
                    !bounds.HasFloor(group.Key, 0),
                    !bounds.HasFloor(0, group.Key)
                )),
        ];
    }

    /// <summary>Takes the centre and the spread of the members' mean from those along the axes.</summary>
    public void Fit(double[][] axes, double[] centres, double[] spreads)
    {
        double[] loadings = Array.ConvertAll(axes, axis => members.Average(j => axis[j]));
        origin = loadings.Zip(centres, (loading, centre) => loading * centre).Sum();
        scale = Math.Sqrt(loadings.Zip(spreads, (loading, spread) => Math.Pow(loading * spread, 2)).Sum());
    }

    /// <summary>The members' mean. Each side adds half of the slope: straight if it is closed, and exponential if it is open.</summary>
    [MethodImpl(Simd.Hot)]
    public Mapped At(double mean)
    {
        double s = (mean - origin) / scale,
            growth = Math.Exp(Math.Clamp(s, -300, 300));
        Mapped up = above ? new(growth - 1, growth, growth) : Mapped.Plain(s),
            down = below ? new(1 - 1 / growth, 1 / growth, -1 / growth) : Mapped.Plain(s);
        return new(
            origin + scale * (up.Value + down.Value) / 2,
            (up.Slope + down.Slope) / 2,
            (up.Curvature + down.Curvature) / (2 * scale)
        );
    }

    /// <summary>Moves the members together, and returns the log Jacobian.</summary>
    [MethodImpl(Simd.Hot)]
    public double Forward(Span<double> theta)
    {
        double mean = Sum(theta) / members.Length;
        latest = At(mean);
        Add(theta, latest.Value - mean);
        return Math.Log(latest.Slope);
    }

    /// <summary>Turns the derivatives by the moved effects into those by the unmoved ones.</summary>
    [MethodImpl(Simd.Hot)]
    public void Reverse(Span<double> slopes)
    {
        double byMean = Sum(slopes);
        Add(slopes, (latest.Reverse(byMean) - byMean) / members.Length);
    }

    private double Sum(Span<double> values)
    {
        double sum = 0;
        foreach (int j in members)
        {
            sum += values[j];
        }

        return sum;
    }

    private void Add(Span<double> values, double amount)
    {
        foreach (int j in members)
        {
            values[j] += amount;
        }
    }
}
