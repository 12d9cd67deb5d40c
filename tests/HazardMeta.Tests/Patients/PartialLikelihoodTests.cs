using HazardMeta.Model;

namespace HazardMeta.Tests.Patients;

/// <summary>Patients' own times, against R's survival and cmprsk.</summary>
public sealed class PartialLikelihoodTests : IDisposable
{
    private readonly Scratch scratch = new();

    // Few events are rows of their own. Many are merged, which may move the log-likelihood by a millionth of an event each.
    [Theory]
    [InlineData(30, 1e-9)]
    [InlineData(4000, 0.02)]
    public void The_likelihood_is_that_of_a_stratified_Cox_model_with_ties_and_three_arms(int size, double tolerance)
    {
        var table = Table(Write(size, "ABC"));
        var spec = new AnalysisPlan(table.ToNetwork(), new() { Model = EffectModel.Common }, "A").Build(null).Spec;
        double[][] points =
        [
            [0, 0, 0],
            [0, 0.4, -0.3],
            [0, -1, 2],
        ];
        string[] expected = scratch.R(
            """
            d <- read.csv('p.csv')
            for (at in list(c(0, 0), c(0.4, -0.3), c(-1, 2)))
              cat(format(coxph(Surv(days, event) ~ arm + strata(trial), d, init = at, iter.max = 0)$loglik[1], digits = 15), '')
            """,
            "survival"
        );
        Assert.Equal(
            expected.Select(Number),
            points.Select(at =>
                spec.Forms.Sum(form =>
                    form.LogLikelihood([.. form.Arms.Select(arm => new Hazards(at[arm.Treatment], 0, 0, 1, new()))]).Value
                )
            ),
            (one, other) => Math.Abs(one - other) < tolerance
        );
    }

    [Fact]
    public void The_ratios_overall_early_and_late_are_Cox_s()
    {
        var fit = Fit(
            Table(Write(1500, "AB"), new() { Control = ["A"] }).ToTrialSet(),
            new AnalysisSettings { Model = EffectModel.Common }.WithPrior("effect", Prior.Normal(0, 100))
        );
        double[] cox = Array.ConvertAll(
            scratch.R(
                """
                d <- read.csv('p.csv')
                model <- function(data) coxph(Surv(days, event) ~ arm + strata(trial), data)
                split <- quantile(d$days[d$event == 1], 0.5, type = 1)
                fits <- list(model(d), model(transform(d, event = event * (days <= split))), model(d[d$days > split, ]))
                cat(split, sapply(fits, function(fit) c(coef(fit), sqrt(vcov(fit)))),
                  1 - pchisq(2 * (fits[[2]]$loglik[2] + fits[[3]]$loglik[2] - fits[[1]]$loglik[2]), 1))
                """,
                "survival"
            ),
            Number
        );

        Assert.Equal(cox[1], fit.LogHazardRatio.Mean, 0.01 * cox[2]);
        Assert.Equal(1, fit.LogHazardRatio.Sd / cox[2], 0.03);
        Assert.Equal(new(cox[0], TimeUnit.Days), fit.Periods!.Split);
        Assert.Equal(
            [cox[3], cox[3] + 1.959964 * cox[4], cox[5], cox[5] - 1.959964 * cox[6], cox[7]],
            [
                Math.Log(fit.Periods.Early!.Median),
                Math.Log(fit.Periods.Early.Upper),
                Math.Log(fit.Periods.Late!.Median),
                Math.Log(fit.Periods.Late.Lower),
                fit.Periods.PValue,
            ],
            (one, other) => Math.Abs(one - other) < 1e-3
        );
    }

    [Fact]
    public void The_curves_are_cmprsk_s()
    {
        var times = Table(Write(300, "ABC"), new() { Control = ["A"], Treatment = ["B", "C"] }).ToTrialSet().Trials[0].Treatment.Times!;
        string[] expected = scratch.R(
            """
            d <- subset(read.csv('p.csv'), trial == 'T0' & arm != 'A')
            at <- sort(unique(d$days[d$event == 1]))
            cat(format(timepoints(cuminc(d$days, d$event + 2 * d$competing), at)$est[1, ], digits = 14), sum(d$days >= 20))
            """,
            "cmprsk"
        );
        Assert.Equal(expected.Select(Number), [.. times.CumulativeIncidence().Select(step => step.Risk), times.AtRisk(20)], (one, other) =>
            Math.Abs(one - other) < 1e-10
        );
    }

    [Fact]
    public void The_observed_hazard_is_that_of_a_Poisson_regression()
    {
        var arms = Table(Write(60, "AB"), new() { Control = ["A"] }).ToTrialSet().Arms.Select(arm => arm.Times!).ToArray();
        var steps = ObservedTimes.Estimate(arms, TimeUnit.Days)!.Steps;
        string[] expected = scratch.R(
            """
            d <- read.csv('p.csv')
            times <- sort(d$days[d$event == 1])
            count <- min(10, length(times) %/% 8)
            cuts <- unique(times[ceiling(seq_len(count) * length(times) / count)])
            parts <- subset(survSplit(Surv(days, event) ~ ., d, cut = cuts, episode = 'piece'), piece <= length(cuts))
            fit <- glm(event ~ factor(piece) + paste(trial, arm), poisson, parts, offset = log(days - tstart))
            cat(cuts[-length(cuts)], exp(coef(fit)[2:length(cuts)]))
            """,
            "survival"
        );

        // The half event after the last is not in the regression, and moves the rest a little.
        var inner = steps[1..(expected.Length / 2 + 1)];
        Assert.Equal(
            expected.Select(Number),
            [.. inner.Select(step => step.From.Length), .. inner.Select(step => step.Level)],
            (one, other) => Math.Abs(one / other - 1) < 0.01
        );
    }

    public void Dispose() => scratch.Dispose();

    // Whole days make many ties, also of events with deaths and with leaving.
    private string Write(int size, string arms)
    {
        var random = new Random(size);
        string text =
            "trial,arm,days,event,competing\n"
            + string.Concat(
                from trial in Enumerable.Range(0, 2)
                from arm in arms.Index()
                from patient in Onset.Patients(
                    random,
                    size,
                    60,
                    time => (0.05 + 0.02 * arm.Index + 0.03 * trial) * Math.Sqrt(time),
                    30 + 20 * arm.Index
                )
                select Invariant(
                    $"T{trial},{arm.Item},{Math.Ceiling(patient.Time)},{(patient.HadEvent ? 1 : 0)},{(!patient.HadEvent && random.Next(4) == 0 ? 1 : 0)}\n"
                )
            );
        scratch.Write("p.csv", text);
        return text;
    }
}
