using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Applies conditions to rows, one after another, and says what they did.</summary>
internal sealed class RowFilter
{
    // Fewer rows than this with one value could be one patient's, so the value is not offered.
    private const int FewestOfPatients = 5;

    private readonly bool[] keeps;
    private readonly string noun;
    private readonly ReadOptions options;
    private readonly List<Condition> applied = [];

    /// <param name="count">The number of rows.</param>
    /// <param name="noun">What a row is.</param>
    /// <param name="options">How the rows are read.</param>
    public RowFilter(int count, string noun, ReadOptions options)
    {
        (keeps, this.noun, this.options) = (new bool[count], noun, options);
        Array.Fill(keeps, true);
    }

    /// <summary>Whether the rows are patients' own.</summary>
    public bool IsPrivate { get; init; }

    /// <summary>Whether the rows that are kept still compare two arms.</summary>
    public Func<RowFilter, bool> Compares { get; init; } = _ => true;

    public List<Problem> Problems { get; } = [];

    /// <summary>The columns and values that one of several files lacks. They are problems if all do.</summary>
    public List<(string Wanted, Problem Problem)> Lacks { get; } = [];

    public List<Notice> Warnings { get; } = [];

    public IEnumerable<int> Kept => Enumerable.Range(0, keeps.Length).Where(row => keeps[row]);

    /// <summary>A sentence for the methods; none without a condition.</summary>
    public string[] Definition =>
        applied is []
            ? []
            :
            [
                Invariant(
                    $"We kept the {noun}s where {string.Join(" and ", applied.Select(condition => condition.InWords))}: {Kept.Count():N0} of {keeps.Length:N0}."
                ),
            ];

    public bool this[int row] => keeps[row];

    /// <param name="condition">The condition.</param>
    /// <param name="cells">Each row's cell in its column; null if there is no such column.</param>
    /// <param name="headers">The columns that there are.</param>
    public void Apply(Condition condition, Func<int, Cell>? cells, IEnumerable<string> headers)
    {
        if (cells is null)
        {
            Lack(
                condition,
                "",
                $"no one column has this header.{Spelling.Suggest(condition.Column, headers.Where(header => header != ""))}"
            );
        }

        cells ??= _ => Cell.Empty;
        var counts = Enumerable.Range(0, keeps.Length).CountBy(cells).ToDictionary();
        CheckValues(condition, counts);
        if (Problems is not [])
        {
            return;
        }

        var verdicts = counts.Keys.ToDictionary(cell => cell, cell => condition.Judge(cell, options.DecimalMark));
        var (missing, compared) = (Kept.Count(row => verdicts[cells(row)] is null), Compares(this));
        foreach (int row in Kept)
        {
            keeps[row] = verdicts[cells(row)] ?? condition.HoldsIfMissing;
        }

        if (!Kept.Any() || (compared && !Compares(this)))
        {
            string after = applied is [] ? "" : $" of those where {string.Join(" and ", applied.Select(earlier => earlier.InWords))}";
            Problems.Add(
                new(
                    $"{condition.Option}: it leaves no {(Kept.Any() ? "trial with two arms to compare" : noun)}{after}. Widen it, or remove it."
                )
                {
                    Code = Problem.NothingLeft,
                }
            );
        }
        else if (missing > 0)
        {
            Warnings.Add(
                new(
                    "where-missing",
                    Invariant(
                        $"{condition.Column} is missing for {missing:N0} {noun}{(missing == 1 ? ", which is" : "s, which are")} {(condition.HoldsIfMissing ? "kept" : "left out")}."
                    )
                )
                {
                    Columns = [condition.Column],
                }
            );
        }

        applied.Add(condition);
    }

    private void CheckValues(Condition condition, Dictionary<Cell, int> counts)
    {
        if (condition.IsOrdering && counts.Keys.Any(cell => !cell.IsUnknown && Condition.Number(cell, options.DecimalMark) is null))
        {
            Problems.Add(
                Problem.OfOption(
                    $"{condition.Option}: not all of its cells are plain numbers. List the values, as in '{condition.Column}=A;B'; for a number such as 1,250, give {Flag.Decimal}."
                )
            );
        }

        var offered = counts
            .Where(each => !each.Key.IsEmpty && (!IsPrivate || each.Value >= FewestOfPatients))
            .Select(each => each.Key.Text);
        foreach (string value in condition.IsOrdering || Problems is not [] ? [] : condition.Values)
        {
            if (!counts.Keys.Any(cell => Condition.Has(cell, value, options.DecimalMark)))
            {
                Lack(condition, value, $"no {noun} has the value '{value}' under {condition.Column}.{Spelling.Suggest(value, offered)}");
            }
        }
    }

    private void Lack(Condition condition, string value, string text)
    {
        var problem = Problem.OfOption($"{condition.Option}: {text}");
        if (options.IsOneOfSeveral)
        {
            Lacks.Add(($"{condition.Column}={value}", problem));
        }
        else
        {
            Problems.Add(problem);
        }
    }
}
