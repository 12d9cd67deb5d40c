using System.Text;
using HazardMeta.Analysis;
using HazardMeta.Diagnostics;
using HazardMeta.Priors;

namespace HazardMeta.IO.Results;

/// <summary>Draws as CmdStan's CSV, one file a chain, for rstan, cmdstanr, posterior and ArviZ.</summary>
internal static class CmdStanCsv
{
    /// <summary>Writes one chain, counted from 0. Numbers keep every digit, so diagnostics computed from the file equal ours.</summary>
    public static void Write(Stream stream, PosteriorDraws draws, Convergence convergence, int chain, long seed)
    {
        using var file = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        string[] adaptation =
        [
            "      engaged = 1",
            Invariant($"      delta = {convergence.TargetAcceptance}"),
            "    algorithm = hmc",
            "      hmc",
            "        engine = nuts",
            "          nuts",
            "            max_depth = 10",
            "        metric = diag_e",
        ];
        string[] comments =
        [
            "stan_version_major = 2",
            "stan_version_minor = 21",
            "stan_version_patch = 0",
            "model = hazardmeta",
            "method = sample (Default)",
            "  sample",
            Invariant($"    num_samples = {draws.PerChain}"),
            Invariant($"    num_warmup = {convergence.WarmUp}"),
            "    save_warmup = 0",
            "    thin = 1",
            "    adapt",
            // Stan writes independent draws as those of its sampler for fixed parameters.
            .. draws.Samples is null ? ["      engaged = 0", "    algorithm = fixed_param"] : adaptation,
            Invariant($"id = {chain + 1}"),
            "random",
            Invariant($"  seed = {seed}"),
        ];
        Array.ForEach(comments, comment => file.WriteLine("# " + comment));
        file.Write(
            draws.Samples is null ? "lp__,accept_stat__," : "lp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,"
        );
        file.WriteLine(string.Join(',', ColumnNames(draws)));
        if (draws.Samples is { } samples)
        {
            file.WriteLine(Invariant($"# Adaptation terminated\n# Step size = {samples.StepSizes[chain]}"));
            file.WriteLine("# Diagonal elements of inverse mass matrix:");
            file.WriteLine("# " + string.Join(", ", samples.Variances[chain].Select(variance => Invariant($"{variance:G6}"))));
        }

        for (int row = chain * draws.PerChain; row < (chain + 1) * draws.PerChain; row++)
        {
            file.Write(draws.Samples is null ? "0,0" : Figures(draws.StateAt(row)));
            foreach (string name in draws.Names)
            {
                file.Write(',');
                file.Write(draws[name][row].ToString(CultureInfo.InvariantCulture));
            }

            file.WriteLine();
        }

        // rstan warns without these lines. They hold zeros, because the same run must give the same bytes.
        file.WriteLine(
            "# \n#  Elapsed Time: 0 seconds (Warm-up)\n#                0 seconds (Sampling)\n#                0 seconds (Total)\n# "
        );
    }

    private static string Figures(SamplerState state) =>
        Invariant(
            $"{state.LogDensity},{state.AcceptanceRate},{state.StepSize},{state.TreeDepth},{state.Steps},{(state.Diverged ? 1 : 0)},{state.Energy}"
        );

    // In Stan a dot starts an index, and a name holds nothing but letters, digits and underscores; users' names become indices.
    private static IEnumerable<string> ColumnNames(PosteriorDraws draws)
    {
        var counts = new Dictionary<string, int>();
        return draws.Names.Select(name =>
            name.Split('[')[0] is var stem && stem == name
                ? name.Replace('.', '_').Replace('-', '_')
                : Invariant($"{(stem == PriorNames.Effect ? "trial_effect" : stem)}.{counts[stem] = counts.GetValueOrDefault(stem) + 1}")
        );
    }
}
