using HazardMeta.Model;
using MathNet.Numerics;

namespace HazardMeta.Tests.Likelihood;

public class LikelihoodTests
{
    // Computed at 60 digits.
    public static TheoryData<string> ExactValues => [.. File.ReadLines(Fixture("likelihood.csv")).Skip(1)];

    // The plain form claims its digits only for these hazards.
    public static TheoryData<string> OrdinaryValues =>
        [
            .. File.ReadLines(Fixture("likelihood.csv"))
                .Skip(1)
                .Where(line => line.Split(',')[5..7].All(hazard => Number(hazard) is >= 1e-6 and <= 500)),
        ];

    public static TheoryData<int, double?> Patterns =>
        [.. Enumerable.Range(1, 7).SelectMany(known => new double?[] { null, 0.6, 2.5 }.Select(shape => (known, shape)))];

    [Theory]
    [MemberData(nameof(ExactValues))]
    public void It_equals_the_exact_value(string line)
    {
        double?[] v = [.. line.Split(',').Select(cell => cell.Length == 0 ? (double?)null : Number(cell))];
        var (tau, shape, exact) = (v[4]!.Value, v[8]!.Value, v[9]!.Value);
        var arm = new Arm((int)v[0]!, (int?)v[1], (int?)v[2], (int?)v[3], tau);
        double Relative(double? weibull) =>
            OneArm.At(arm, shape * Math.Log(v[5]!.Value * tau), Math.Log(v[6]!.Value * tau), v[7]!.Value, weibull).Value / exact;
        Assert.Equal(1, Relative(shape), 1e-7);
        if (shape == 1)
        {
            Assert.Equal(1, Relative(null), 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(OrdinaryValues))]
    public void So_does_the_plain_form(string line)
    {
        double?[] v = [.. line.Split(',').Select(cell => cell.Length == 0 ? (double?)null : Number(cell))];
        var form = new CountsForm(new(Counted((int)v[0]!, (int?)v[1], (int?)v[2], (int?)v[3], v[4]!.Value), 0, 0));
        var hazards = new Hazards(v[8]!.Value * Math.Log(v[5]!.Value), Math.Log(v[6]!.Value), v[7]!.Value, v[8]!.Value, new());
        Assert.Equal(1, form.LogLikelihood([hazards]).Value / v[9]!.Value, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Patterns))]
    public void It_sums_to_one_and_an_unknown_count_is_the_sum_over_its_values(int known, double? shape)
    {
        const int N = 6;
        var outcomes =
            from y in Enumerable.Range(0, N + 1)
            from z in Enumerable.Range(0, N + 1)
            from m in Enumerable.Range(0, Math.Min(y, z) + 1)
            select new Arm(N, y, z, m);
        double Probability(Arm arm) => Math.Exp(OneArm.At(arm, -0.4, -0.9, 0.3, shape).Value);
        var reports = outcomes.GroupBy(arm => Hide(arm, known)).ToList();
        Assert.Equal(1, reports.Sum(report => Probability(report.Key)), 1e-10);
        Assert.All(reports, report => Assert.Equal(1, report.Sum(Probability) / Probability(report.Key), 1e-9));
    }

    [Theory]
    [MemberData(nameof(Patterns))]
    public void Its_gradient_equals_finite_differences(int known, double? shape)
    {
        Arm[] arms =
        [
            new(50, 12, 20, 4),
            new(20, 20, 20, 20),
            new(20, 20, 3, 0),
            new(30, 4, 30, 1),
            new(1, 1, 1, 0),
            new(1, 0, 0, 0),
            new(40, 0, 9, 0),
            new(40, 3, 9, 3),
            new(6000, 3100, 2400, 400),
            new(90_000, 30_000, 40_000, 3000),
        ];
        foreach (var arm in arms.Select(arm => Hide(arm, known)))
        {
            foreach (
                double[] at in new double[][]
                {
                    [-1, -0.7, 0.3],
                    [-9, -8, 0.6],
                    [-25, -2, 0.1],
                    [-2, -25, 0.5],
                    [2.5, -1, 0.2],
                    [-1, 4.5, 0.2],
                }
            )
            {
                double[] point = [.. at, shape ?? 1];
                OneArm Moved(int i, double by) =>
                    OneArm.At(
                        arm,
                        point[0] + (i == 0 ? by : 0),
                        point[1] + (i == 1 ? by : 0),
                        point[2] + (i == 2 ? by : 0),
                        shape + (i == 3 ? by : 0)
                    );
                for (int i = 0; i < point.Length; i++)
                {
                    Assert.Equal(
                        (Moved(i, 1e-5).Value - Moved(i, -1e-5).Value) / 2e-5,
                        Moved(i, 0).Gradient[i],
                        2e-6 * (arm.Patients + Math.Abs(Moved(i, 0).Gradient[i]))
                    );
                }
            }
        }
    }

    [Theory]
    [InlineData(400_000, 90_000, 150_000, 20_000, 0.3, 0.45)]
    [InlineData(400_000, 90_000, 150_000, null, 0.3, 0.45)]
    [InlineData(300_000, 250_000, 200_000, 1000, 2.0, 1.0)]
    [InlineData(9000, 2000, 3000, 300, 0.3, 0.4)]
    [InlineData(900, 150, 180, null, 0.2, 1e-4)]
    [InlineData(500_000, 150, 180_000, 3, 4e-4, 0.4)]
    public void With_huge_counts_it_equals_the_sum_over_every_term(int n, int y, int z, int? m, double a, double b)
    {
        const double Q = 0.2;
        double s = a + b,
            seen = a / s * (1 - Math.Exp(-s)),
            stays = (1 - Math.Exp(-a)) * Math.Exp(-b);
        double[] cells =
        [
            Q * seen,
            (1 - Q) * stays,
            (1 - Q) * (seen - stays) + (m is null ? Q * seen : 0),
            Math.Exp(-s),
            b / s * (1 - Math.Exp(-s)),
        ];
        int dead = m ?? 0,
            lowest = Math.Max(0, y + z - dead - n);
        double[] terms =
        [
            .. Enumerable
                .Range(lowest, Math.Min(y, z) - dead - lowest + 1)
                .Select(r =>
                    SpecialFunctions.FactorialLn(n)
                    + new[] { dead, y - dead - r, r, n - y - z + dead + r, z - dead - r }
                        .Zip(cells, (count, p) => count * Math.Log(p) - SpecialFunctions.FactorialLn(count))
                        .Sum()
                ),
        ];
        double largest = terms.Max();
        Assert.Equal(
            1,
            OneArm.At(new(n, y, z, m), Math.Log(a), Math.Log(b), Q).Value
                / (largest + Math.Log(terms.Sum(term => Math.Exp(term - largest)))),
            1e-9
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_Weibull_cells_equal_a_fine_quadrature_over_a_wide_range(bool isFixed)
    {
        foreach (
            var (a, b, k) in from a in new[] { 1e-9, 0.05, 1.99, 15, 300 }
                             from b in new[] { 1e-9, 0.3, 4.99, 30, 500 }
                             from k in new[] { 0.2, 0.3, 0.7, 1.5, 2, 3, 6 }
                             select (a, b, k)
        )
        {
            // The trapezoid rule in t, where u = 1/(1 + e^−t), converges geometrically.
            double Integral(Func<double, double> ofHazard) =>
                Enumerable
                    .Range(-4000, 6000)
                    .Select(i => 1 / (1 + Math.Exp(-i * 0.02)))
                    .Sum(u => 0.02 * u * (1 - u) * b * Math.Exp(-b * u) * ofHazard(a * Math.Pow(u, k)));
            double both = Integral(h => h < 1e-6 ? h - h * h / 2 : 1 - Math.Exp(-h)),
                left = Integral(h => Math.Exp(-h));
            Assert.Equal(Math.Log(both / 2), OneArm.At(new(1, 1, 1, 0), Math.Log(a), Math.Log(b), 0.5, k, isFixed: isFixed).Value, 1e-7);
            Assert.Equal(Math.Log(left), OneArm.At(new(1, 0, 1, 0), Math.Log(a), Math.Log(b), 0.5, k, isFixed: isFixed).Value, 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Patterns))]
    public void It_is_finite_for_any_hazards(int known, double? shape)
    {
        double[] logs = [-1e4, -300, -40, 0, 7, 40, 1e4];
        foreach (
            var (arm, logA, logB) in from arm in new Arm[]
            {
                new(50, 12, 20, 4),
                new(5, 5, 5, 0),
                new(5, 0, 0, 0),
                new(90_000, 30_000, 40_000, 3000),
            }
                                     from a in logs
                                     from b in logs
                                     select (Hide(arm, known), a, b)
        )
        {
            var result = OneArm.At(arm, logA, logB, 0.3, shape);
            Assert.True(
                result.Value < 1e-6 && double.IsFinite(result.Value + result.Gradient.Sum()),
                Invariant($"{arm} at {logA}, {logB}: {result.Value}, {string.Join(' ', result.Gradient)}")
            );
        }
    }

    private static Arm Hide(Arm arm, int known) =>
        new(
            arm.Patients,
            (known & 1) > 0 ? arm.Events : null,
            (known & 2) > 0 ? arm.Leavers : null,
            (known & 4) > 0 ? arm.FatalEvents : null
        );
}
