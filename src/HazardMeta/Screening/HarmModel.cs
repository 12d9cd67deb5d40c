using HazardMeta.Numerics;

namespace HazardMeta.Screening;

/// <summary>
/// The second stage of a screen: the hierarchy of Berry and Berry (2004), with the priors of Xia, Ma and Carlin (2011).
/// With probability π_c the drug has no effect on an outcome of class c, and else φ ~ N(θ_c, ω_c²), where θ_c ~ N(θ, ψ²) and
/// π_c ~ Beta(A, B). The model is a tree, so it is summed exactly over the <see cref="HarmGrid"/>: up from the outcomes, and down again.
/// </summary>
internal static class HarmModel
{
    private const double Negligible = 1e-14;

    /// <summary>Each outcome's result, in order. Outcomes that share one curve in one class cost as much as one.</summary>
    public static Harm[] Fit(
        IReadOnlyList<(string? Class, LogCurve Curve)> outcomes,
        double level,
        int threads,
        CancellationToken cancellation
    )
    {
        LogCurve[][] batches = [.. outcomes.Select(outcome => outcome.Curve).Distinct().Chunk(8)];
        var likelihoods = Work.Map(batches.Length, threads, i => batches[i].Zip(CellLikelihood.Of(batches[i])), null, cancellation)
            .SelectMany(batch => batch)
            .ToDictionary();
        (int[] Outcomes, CellLikelihood Likelihood)[][] members =
        [
            .. Enumerable
                .Range(0, outcomes.Count)
                .GroupBy(i => outcomes[i].Class ?? "", StringComparer.OrdinalIgnoreCase)
                .Select(same => same.GroupBy(i => outcomes[i].Curve).Select(alike => (alike.ToArray(), likelihoods[alike.Key])).ToArray()),
        ];
        var classes = Work.Map(
            members.Length,
            threads,
            c => new HarmClass([.. members[c].Select(alike => (alike.Likelihood, alike.Outcomes.Length))]),
            null,
            cancellation
        );

        // The posterior of (θ, ψ, A, B). The classes are added in order, a batch at a time, so that threads change no digit.
        double[] top = [.. from normal in HarmGrid.Normals from beta in HarmGrid.Betas select Math.Log(normal.Weight * beta.Weight)];
        foreach (var batch in classes.Chunk(8))
        {
            foreach (
                double[] logs in Work.Map(
                    batch.Length,
                    threads,
                    c => Array.ConvertAll(Upwards(batch[c], null), Math.Log),
                    null,
                    cancellation
                )
            )
            {
                for (int i = 0; i < top.Length; i++)
                {
                    top[i] += logs[i];
                }
            }
        }

        LogSpace.Normalise(top);
        var results = new Harm[outcomes.Count];
        Work.For(
            classes.Length,
            threads,
            c =>
            {
                foreach (var (alike, prior) in members[c].Zip(classes[c].Priors(Downwards(classes[c], top))))
                {
                    var harm = alike.Likelihood.Under(prior.None, prior.Cells, level);
                    Array.ForEach(alike.Outcomes, outcome => results[outcome] = harm);
                }
            },
            cancellation
        );
        return results;
    }

    /// <summary>How many of these values of 1 − P, from the smallest on, have a mean of at most the rate. Equal values are never parted.</summary>
    public static int CountFlags(IReadOnlyList<double> noHarm, double rate)
    {
        int flags = 0;
        double sum = 0;
        for (int i = 0; i < noHarm.Count; i++)
        {
            sum += noHarm[i];
            flags = sum <= rate * (i + 1) && (i + 1 == noHarm.Count || noHarm[i + 1] > noHarm[i]) ? i + 1 : flags;
        }

        return flags;
    }

    // The class's likelihood at each (θ, ψ) and (A, B); only where the posterior has any mass, if that is given.
    [MethodImpl(Simd.Hot)]
    private static double[] Upwards(HarmClass members, double[]? top)
    {
        var (normals, betas) = (HarmGrid.Normals, HarmGrid.Betas);
        var likelihood = new double[normals.Length * betas.Length];
        var byShare = new Lanes[HarmGrid.NoEffect.Length];
        for (int n = 0; n < normals.Length; n++)
        {
            if (top is not null && !top.AsSpan(n * betas.Length, betas.Length).ContainsAnyExceptInRange(0, Negligible))
            {
                continue;
            }

            Array.Clear(byShare);
            for (int mean = 0; mean < HarmGrid.Means; mean++)
            {
                Simd.AddScaled(byShare, normals[n].Means[mean], members.Evidence[mean]);
            }

            for (int b = 0; b < betas.Length; b++)
            {
                likelihood[n * betas.Length + b] = Simd.Dot(byShare, betas[b].Shares) + 1e-280;
            }
        }

        return likelihood;
    }

    // The prior of (θ_c, π_c) under the posterior that the other classes leave.
    [MethodImpl(Simd.Hot)]
    private static Lanes[][] Downwards(HarmClass members, double[] top)
    {
        var (normals, betas) = (HarmGrid.Normals, HarmGrid.Betas);
        double[] own = Upwards(members, top);
        Lanes[][] prior = [.. members.Evidence.Select(row => new Lanes[row.Length])];
        var byShare = new Lanes[HarmGrid.NoEffect.Length];
        for (int n = 0; n < normals.Length; n++)
        {
            Array.Clear(byShare);
            for (int b = 0, i = n * betas.Length; b < betas.Length; b++, i++)
            {
                if (top[i] > Negligible)
                {
                    Simd.AddScaled(byShare, top[i] / own[i], betas[b].Shares);
                }
            }

            for (int mean = 0; mean < prior.Length; mean++)
            {
                Simd.AddScaled(prior[mean], normals[n].Means[mean], byShare);
            }
        }

        return prior;
    }
}
