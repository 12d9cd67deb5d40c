using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Reshaping;
using HazardMeta.Sampling;
using MathNet.Numerics.LinearAlgebra;

namespace HazardMeta.Tests.Model;

/// <summary>The fast path is the plain density, in other coordinates.</summary>
public class PlainDensityTests
{
    [Theory]
    [MemberData(nameof(Variants.OfTwoTreatments), MemberType = typeof(Variants))]
    public void The_fast_path_is_the_plain_density_times_its_Jacobian(string data, string options) =>
        AssertSame(Variants.Build(data, options));

    [Theory]
    [MemberData(nameof(Variants.OfNetworks), MemberType = typeof(Variants))]
    public void So_it_is_in_a_network(string option, bool isSplit) => Assert.All(Variants.Networks(option, isSplit), AssertSame);

    [Fact]
    public void So_it_is_for_historical_arms() => AssertSame(Variants.History);

    [Theory]
    [InlineData("model=random")]
    [InlineData("anchor=treatment frailty=0.3")]
    [InlineData("anchor=symmetric event-times=weibull")]
    [InlineData("borrow=stratified")]
    [InlineData("anchor=within event-times=weibull(0.7)")]
    [InlineData("event-times=piecewise(0=20,1=3)")]
    public void Counts_without_their_kernel_have_the_same_density_and_an_exact_gradient(string options)
    {
        var spec = WithoutKernels(Variants.Build("patchy", options));
        AssertSame(spec);
        PosteriorTests.AssertGradient(spec);
    }

    [Theory]
    [InlineData("anchor=control")]
    [InlineData("anchor=treatment")]
    [InlineData("anchor=symmetric")]
    [InlineData("anchor=within")]
    [InlineData("network")]
    public void A_new_form_is_one_class_and_runs_under_every_anchor_and_in_a_network(string option)
    {
        // A Poisson count, written afresh, beside the kernel that has it already.
        var spec =
            option == "network" ? Variants.Networks("model=random", false).SkipLast(1).Last() : Variants.Build("with exposure", option);
        var renewed = spec with { Forms = Array.ConvertAll(spec.Forms, form => form is ExposureForm ? new Poisson(form.Arms[0]) : form) };
        var (old, now) = (Effect(spec), Effect(renewed));

        Assert.Contains(renewed.Forms, form => form is Poisson);
        Assert.Equal(old.Mean, now.Mean, 4 * double.Hypot(old.Mcse, now.Mcse));
        Assert.Equal(1, now.Sd / old.Sd, 0.1);
    }

    private static Summary Effect(ModelSpec spec) =>
        Effort.Single(Quick, spec.Trials).Sample(spec, null, Token).Monitored[spec.EffectNames[0]];

    private static ModelSpec WithoutKernels(ModelSpec spec) =>
        spec with
        {
            Forms = Array.ConvertAll(spec.Forms, Form (form) => form is HazardMeta.Quadrature.CurveForm ? form : new Unknown(form)),
        };

    private static void AssertSame(ModelSpec spec)
    {
        foreach (bool follows in (bool[])[false, true])
        {
            var (posterior, random) = (new ReshapedDensity(spec with { FollowsDropout = follows }), new RandomStream(5));
            double[] gaps = [.. Enumerable.Range(0, 3).Select(_ => Gap(spec, posterior, random))];
            Assert.All(gaps, gap => Assert.Equal(gaps[0], gap, 1e-4));
        }
    }

    // The fast log density less the plain one and the log Jacobian, at a random point. It must be a constant.
    private static double Gap(ModelSpec spec, ReshapedDensity posterior, RandomStream random)
    {
        var point = new PhasePoint(posterior.Dimension);
        double Evaluate() => posterior.Evaluate(point.Position.Scalars(), point.Gradient.Scalars());
        double[] Slopes(int coordinate)
        {
            double[] Moved(double by)
            {
                point.Position.Scalars()[coordinate] += by;
                posterior.Place(point.Position.Scalars());
                point.Position.Scalars()[coordinate] -= by;
                return Natural.Free(spec, posterior);
            }

            return [.. Moved(1e-5).Zip(Moved(-1e-5), (above, below) => (above - below) / 2e-5)];
        }

        // A lane that no arm fills has a coordinate on which nothing depends. It stays at 0.
        int[] used = [.. Enumerable.Range(0, posterior.Dimension).Where(coordinate => Slopes(coordinate).Any(slope => slope != 0))];
        Array.ForEach(used, coordinate => point.Position.Scalars()[coordinate] = 0.5 * random.Normal());
        double logJacobian = Math.Log(Math.Abs(Matrix<double>.Build.DenseOfColumnArrays(used.Select(Slopes)).Determinant())),
            fast = Evaluate();

        // The chain is in one component of a mixture prior, where the plain density has their sum.
        var at = Natural.Of(spec, posterior);
        double LogShare(HazardPrior prior, Layer layer)
        {
            double[] shares = new double[(prior as ExchangeablePrior)?.Components.Length ?? 0];
            (prior as ExchangeablePrior)?.LogDensity(at.Populations[prior.Name].Mean, at.Populations[prior.Name].Sd, shares);
            return shares.Length > 1 ? Math.Log(shares[layer.Population!.Component]) : 0;
        }

        double gap =
            fast - PlainDensity.At(spec, at) - logJacobian - spec.Dropout.Prepend(spec.Event).Zip(posterior.Layers, LogShare).Sum();
        Assert.True(double.IsFinite(gap), Invariant($"fast {fast}, plain {PlainDensity.At(spec, at)}, Jacobian {logJacobian}"));
        return gap;
    }

    private sealed class Poisson(PlacedArm arm) : Form(arm)
    {
        public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards) =>
            Arms[0].Arm.Events!.Value * hazards[0].LogEvent - hazards[0].EventBy(((ExposedArm)Arms[0].Arm).Exposure);
    }

    private sealed class Unknown(Form form) : Form(form.Arms)
    {
        public override bool UsesFatalShare => form.UsesFatalShare;

        public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards) => form.LogLikelihood(hazards);
    }
}
