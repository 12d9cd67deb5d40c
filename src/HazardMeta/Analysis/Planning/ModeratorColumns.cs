using HazardMeta.Data;
using HazardMeta.Diagnostics;
using HazardMeta.Model;
using HazardMeta.Priors;

namespace HazardMeta.Analysis;

/// <summary>Turns the named trial characteristics into centred regression columns, and refuses those that cannot be estimated.</summary>
internal static class ModeratorColumns
{
    private const int MostColumns = 100;
    private static readonly Prior DefaultPrior = Prior.Normal(0, 1);

    public static Moderator[] Build(IReadOnlyList<FormedTrial> trials, AnalysisSettings settings)
    {
        var problems = new List<Phrase>();
        var terms = new List<(Phrase Option, Moderator[] Columns)>();
        foreach (
            var (name, isNumber) in settings
                .Covariates.Select(name => (name, true))
                .Concat(settings.Subgroups.Select(name => (name, false)))
        )
        {
            Phrase option = Say($"{(isNumber ? Mention.Covariates : Mention.Subgroups)} {name}");
            try
            {
                var values = Read(trials, name, isNumber);

                // It cancels from a trial without the control, so only those with one tell of it.
                if (
                    values.Where((_, i) => Array.Exists(trials[i].Arms, item => item.Treatment == 0)).ToList() is var telling
                    && telling.Count < values.Length
                    && telling.DistinctBy(value => isNumber ? (object)value.Number! : value.Text!.ToUpperInvariant()).Count() < 2
                )
                {
                    throw new InputException(
                        "it is the same in all trials that have the reference, and only those tell of its effect. Leave it out, or choose another reference."
                    );
                }

                terms.Add(
                    (
                        option,
                        isNumber
                            ? [Covariate(name, [.. values.Select(value => value.Number!.Value)])]
                            : Subgroup(name, [.. values.Select(value => value.Text!)])
                    )
                );
            }
            catch (InputException exception)
            {
                problems.AddRange(exception.Faults.Select(problem => problem.Within(option).Message));
            }
        }

        InputException.ThrowIfAny(problems);
        if (terms.Sum(term => term.Columns.Length) > MostColumns)
        {
            throw new InputException(
                Invariant(
                    $"The covariates and subgroup levels number more than the limit of {MostColumns}. Merge levels, or use fewer columns."
                )
            );
        }

        RefuseCollinear(terms);
        return [.. terms.SelectMany(term => term.Columns)];
    }

    private static Characteristic[] Read(IReadOnlyList<FormedTrial> trials, string name, bool isNumber)
    {
        var known = trials.SelectMany(trial => trial.Characteristics.Keys).Distinct().ToList();
        string column = Spelling.Find(name, known)
            ?? throw new InputException($"the data have no such column.{Spelling.Suggest(name, known)}");
        var values = trials.Select(trial => trial.Characteristics.GetValueOrDefault(column, new Characteristic(null))).ToArray();
        var problems = new List<Phrase>();
        void Refuse(Func<Characteristic, bool> isWrong, string cause, Phrase fix)
        {
            if (trials.Where((_, i) => isWrong(values[i])).Select(trial => trial.Name).ToList() is [_, ..] names)
            {
                problems.Add($"{cause} {(names.Count == 1 ? "trial" : "trials")} {Spelling.List(names)}. {fix}");
            }
        }

        Refuse(
            value => value.DiffersBetweenArms,
            "it differs within",
            "It must describe the whole trial: give all its arms the same value, or leave the control's empty."
        );
        Refuse(
            value => value is { Text: null, Number: null } || (!isNumber && value.Text is null),
            "it is missing for",
            Say($"Fill it in, or leave the trial out with {Mention.Exclude}.")
        );
        Refuse(
            value => isNumber && value.Text is not null && !double.IsFinite(value.Number ?? double.NaN),
            "it is not a number, or an ambiguous one, for",
            Say($"Use {Mention.Subgroups} for categories, and {Mention.DecimalMark} for a number such as 1,250.")
        );
        InputException.ThrowIfAny(problems);
        return values;
    }

    private static Moderator Covariate(string name, double[] values)
    {
        double mean = values.Average(),
            sd = Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, values.Length - 1));
        return sd > 1e-12 * Math.Abs(mean) && sd is > 1e-100 and < 1e100
            ? new Moderator(name, null, Array.ConvertAll(values, value => (value - mean) / sd), mean, sd, DefaultPrior)
            : throw new InputException("it is constant, the same in every trial, so its effect cannot be estimated. Leave it out.");
    }

    private static Moderator[] Subgroup(string name, string[] values)
    {
        var levels = values.GroupBy(value => value, StringComparer.OrdinalIgnoreCase).Take(MostColumns + 1).ToList();
        return levels.Count < 2
            ? throw new InputException("it is constant, the same in every trial, so there is only one subgroup. Leave it out.")
            :
            [
                .. levels.Select(level =>
                {
                    double share = (double)level.Count() / values.Length;
                    return new Moderator(
                        name,
                        level.Key,
                        Array.ConvertAll(values, value => (value.Equals(level.Key, StringComparison.OrdinalIgnoreCase) ? 1 : 0) - share),
                        share,
                        1,
                        DefaultPrior
                    );
                }),
            ];
    }

    // Gram-Schmidt. A subgroup's last level is the negative sum of its others by construction, so it is passed over.
    private static void RefuseCollinear(List<(Phrase Option, Moderator[] Columns)> terms)
    {
        var basis = new List<double[]>();
        foreach (var (index, (option, columns)) in terms.Index())
        {
            foreach (var column in columns[0].Level is null ? columns : columns[..^1])
            {
                double[] rest = [.. column.Values];
                foreach (double[] earlier in basis)
                {
                    double along = SplitChains.Dot(rest, earlier);
                    rest = [.. rest.Zip(earlier, (value, direction) => value - along * direction)];
                }

                double length = Math.Sqrt(SplitChains.Dot(rest, rest));
                if (length < 1e-4 * Math.Sqrt(SplitChains.Dot(column.Values, column.Values)))
                {
                    throw new InputException(
                        Say($"{option} is collinear with {Phrase.Join(" and ", terms.Take(index).Select(term => term.Option))}: ")
                            + "these trials cannot tell their effects apart. Leave one of them out."
                    );
                }

                basis.Add(Array.ConvertAll(rest, value => value / length));
            }
        }
    }
}
