using HazardMeta.Numerics;

namespace HazardMeta.Screening;

/// <summary>
/// The second stage of a screen: the hierarchy of Berry and Berry (2004), with the priors of Xia, Ma and Carlin (2011).
/// With probability π_c the drug has no effect on an outcome of class c, and else φ ~ N(θ_c, ω_c²), where θ_c ~ N(θ, ψ²) and
/// π_c ~ Beta(A, B). The model is a tree, so it is summed exactly over the <see cref="HarmGrid"/>: up from the outcomes, and down again.
/// </summary>
internal static class HarmModel
{
    /// <summary>Each outcome's result, in order. Outcomes that share one curve in one class cost as much as one.</summary>
    public static Harm[] Fit(
        IReadOnlyList<(string? Class, OutcomeCurves Curve)> outcomes,
        double level,
        int threads,
        CancellationToken cancellation
    )
    {
        OutcomeCurves[][] batches = [.. outcomes.Select(outcome => outcome.Curve).Distinct().Chunk(8)];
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

        var top = Top(classes, threads, cancellation);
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

    // The posterior of (θ, ψ) and (A, B); null for a (θ, ψ) that has next to none of it.
    private static Lanes[]?[] Top(HarmClass[] classes, int threads, CancellationToken cancellation)
    {
        var (normals, betas) = (HarmGrid.Normals.Weights, HarmGrid.Betas.Weights);
        var logs = Work.Map(normals.Length, threads, n => LogLikelihood(classes, n).Scalars()[..betas.Length].ToArray(), null, cancellation);
        double[] logBetas = Array.ConvertAll(betas, Math.Log),
            masses = new double[normals.Length];
        for (int n = 0; n < normals.Length; n++)
        {
            for (int b = 0; b < betas.Length; b++)
            {
                logs[n][b] += logBetas[b];
            }

            masses[n] = Math.Log(normals[n]) + LogSpace.Normalise(logs[n]);
        }

        LogSpace.Normalise(masses);
        return [.. logs.Zip(masses, (shares, mass) => mass < HarmGrid.Negligible ? null : Array.ConvertAll(Simd.Pack(shares), share => share * mass))];
    }

    // That of all classes at one (θ, ψ), by (A, B).
    [MethodImpl(Simd.Hot)]
    private static Lanes[] LogLikelihood(HarmClass[] classes, int normal)
    {
        Lanes[] logs = new Lanes[HarmGrid.Betas.Columns[0].Length],
            byBeta = new Lanes[logs.Length],
            byShare = new Lanes[HarmGrid.NoEffect.Length];
        foreach (var members in classes)
        {
            Upwards(members, normal, byShare, byBeta);
            for (int i = 0; i < logs.Length; i++)
            {
                logs[i] += Simd.Log(byBeta[i]);
            }
        }

        return logs;
    }

    // The class's likelihood at one (θ, ψ): by π_c, and from that by (A, B).
    private static void Upwards(HarmClass members, int normal, Lanes[] byShare, Lanes[] byBeta)
    {
        Array.Clear(byShare);
        Array.Fill(byBeta, Simd.All(1e-280));
        Simd.AddScaled(byShare, HarmGrid.Normals.Rows[normal].Scalars(), members.Evidence);
        Simd.AddScaled(byBeta, byShare.Scalars(), HarmGrid.Betas.Columns);
    }

    // The prior of (θ_c, π_c) under the posterior that the other classes leave.
    [MethodImpl(Simd.Hot)]
    private static Lanes[][] Downwards(HarmClass members, Lanes[]?[] top)
    {
        Lanes[][] prior = Array.ConvertAll(members.Evidence, row => new Lanes[row.Length]);
        Lanes[] byBeta = new Lanes[HarmGrid.Betas.Columns[0].Length],
            byShare = new Lanes[HarmGrid.NoEffect.Length];
        for (int normal = 0; normal < top.Length; normal++)
        {
            if (top[normal] is not { } posterior)
            {
                continue;
            }

            Upwards(members, normal, byShare, byBeta);
            for (int i = 0; i < byBeta.Length; i++)
            {
                byBeta[i] = posterior[i] / byBeta[i];
            }

            Array.Clear(byShare);
            Simd.AddScaled(byShare, byBeta.Scalars(), HarmGrid.Betas.Rows);
            for (int mean = 0; mean < prior.Length; mean++)
            {
                Simd.AddScaled(prior[mean], HarmGrid.Normals.Rows[normal].Scalars()[mean], byShare);
            }
        }

        return prior;
    }
}
