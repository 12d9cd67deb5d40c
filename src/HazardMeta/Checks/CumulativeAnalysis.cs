using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Checks;

/// <summary>Refits an analysis as its trials accrue.</summary>
public static class CumulativeAnalysis
{
    private const int Stream = -31;

    /// <summary>The fit with its <see cref="FitResult.Cumulative"/>. The column holds numbers, or dates as in 2007-06-14 or 2007-06; ties enter together.</summary>
    public static FitResult AddTo(
        FitResult full,
        string column,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var (trials, engine) = (full.Data.Trials, new Engine());
        var (name, values) = Order(trials, column);
        var groups = Enumerable.Range(0, trials.Count).GroupBy(i => values[i]).OrderBy(same => same.Key).ToList();
        CumulativeStep Refit(int step)
        {
            var (fit, problem) =
                step == groups.Count - 1
                    ? (full, null)
                    : SubsetFit.Of(
                        full,
                        i => values[i] <= groups[step].Key,
                        RandomStream.Derive(full.Settings.Seed, Stream, step),
                        engine,
                        cancellation
                    );
            var value = Cell(trials[groups[step].First()], name)!;
            return new(
                value.Text ?? Invariant($"{value.Number}"),
                [.. groups[step].Select(i => trials[i].Name)],
                values.Count(each => each <= groups[step].Key),
                fit,
                problem?.ToString()
            )
            {
                Reason = problem,
                Number = value.Number,
            };
        }

        return full with
        {
            Cumulative = new(name, Work.Map(groups.Count, full.Settings.Threads, Refit, progress, cancellation)),
        };
    }

    /// <summary>The column's own name, and each trial's place in it.</summary>
    internal static (string Name, double[] Values) Order(IReadOnlyList<Trial> trials, string column)
    {
        string[] known = [.. trials.SelectMany(trial => trial.Characteristics.Keys).Distinct()];
        string name = Spelling.Find(column, known)
            ?? throw new InputException($"{Mention.Cumulative}: the data have no column '{column}'.{Spelling.Suggest(column, known)}");
        var cells = trials.Select(trial => Cell(trial, name)).ToList();
        bool areDates = cells.Exists(cell => Day(cell) is not null);
        var values = cells.ConvertAll(cell =>
            cell?.DiffersBetweenArms != false ? null
            : areDates ? Day(cell)
            : cell.Number
        );
        return values.Contains(null)
            ? throw new InputException(
                $"{Mention.Cumulative}: '{name}' has no single {(areDates ? "date" : "number")} for {Spelling.List(trials.Where((_, i) => values[i] is null).Select(trial => trial.Name))}. Give every trial a number such as its year, or every trial a date as in 2007-06-14."
            )
            : (name, [.. values.Select(value => value!.Value)]);
    }

    private static Characteristic? Cell(Trial trial, string column) =>
        Spelling.Find(column, trial.Characteristics.Keys) is { } key ? trial.Characteristics[key] : null;

    private static double? Day(Characteristic? cell) =>
        DateOnly.TryParseExact(cell?.Text, ["yyyy-MM-dd", "yyyy-MM"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date.DayNumber
            : null;
}
