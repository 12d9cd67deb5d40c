using System.Collections.Concurrent;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>A table's headings, with what its first rows show of each column.</summary>
internal sealed class Header
{
    private const int SampleRows = 500;
    private readonly List<Row> rows;
    private readonly bool?[] holdsNumbers;
    private readonly ConcurrentDictionary<string, int[]> named = new(1, 0);

    public Header(Heading[] headings, List<Row> rows)
    {
        (this.rows, Sample, holdsNumbers) = (rows, rows[..Math.Min(rows.Count, SampleRows)], new bool?[headings.Length]);
        Headings =
        [
            .. WithSidesParted(headings).Select(
                (heading, column) => heading.Text.Contains('/') && HoldsFractions(column) ? heading.WithoutFraction() : heading
            ),
        ];
    }

    public Heading[] Headings { get; }

    public List<Row> Sample { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Headings.Length);

    public Heading this[int column] => Headings[column];

    /// <summary>Whether it is a row of data and no header: its cells are figures, or are like those below them. It may then be a patient's, and must not be shown.</summary>
    public bool LooksLikeData
    {
        get
        {
            static string Shape(string text) => string.Concat(text.Select(letter => char.IsAsciiDigit(letter) ? '9' : letter));
            int[] filled = [.. Columns.Where(column => Headings[column].Text != "")];

            // A table may repeat its header.
            var below = Sample
                .Take(Sheet.HeaderRows)
                .Where(row => !Array.TrueForAll(filled, column => row[column].Text == Headings[column].Text));
            bool IsData(int column) =>
                new Cell(Headings[column].Text).IsFigure || below.Any(row => Shape(row[column].Text) == Shape(Headings[column].Text));
            return filled.Where(IsData).Take(2).Count() >= Math.Clamp(filled.Length, 1, 2);
        }
    }

    /// <summary>A column that is unknown throughout could hold them.</summary>
    public bool HoldsNumbers(int column) =>
        holdsNumbers[column] ??=
            Sample.TrueForAll(row => row[column].IsUnknown)
            || Sample.Exists(row => row[column].StartsAsNumber || row[column].Fault is not null);

    /// <summary>Whether most of its cells are words.</summary>
    public bool HoldsNames(int column) =>
        2 * Sample.Count(row => !row[column].IsUnknown && row[column].Text.Any(char.IsLetter))
        > Sample.Count(row => !row[column].IsUnknown);

    /// <summary>Whether most of its cells are numbers that no count can be.</summary>
    public bool HoldsMeasurements(int column) =>
        2 * Sample.Count(row => row[column].Ungrouped is { } value && (value < 0 || !double.IsInteger(value)))
        > Sample.Count(row => !row[column].IsUnknown);

    /// <summary>Whether it has cells such as 7/140.</summary>
    public bool HoldsFractions(int column) => Sample.Exists(row => CountText.Of(row[column]).Total is not null);

    /// <summary>Whether most of its cells are such as "Drug vs placebo".</summary>
    public bool HoldsComparisons(int column) =>
        2 * Sample.Count(row => ComparisonText.Of(row[column]) is not null) > Sample.Count(row => !row[column].IsUnknown);

    /// <summary>Whether every row has a value of its own there.</summary>
    public bool IsUnique(int column) =>
        rows.Where(row => !row[column].IsUnknown).DistinctBy(row => row[column].Text.ToUpperInvariant()).Count() == rows.Count;

    public bool Holds(int column, string name) =>
        rows.Exists(row => row[column].Text.Equals(Cell.Of(name).Text, StringComparison.OrdinalIgnoreCase));

    /// <summary>The columns with this header: exactly, or else apart from case and punctuation.</summary>
    public int[] Named(string header) => named.GetOrAdd(header, Find);

    // In tdead, ttotal, cdead and ctotal, only the pairs show that a letter is a side's name.
    private static Heading[] WithSidesParted(Heading[] headings)
    {
        var words = headings.Where(heading => heading.Words is [{ Length: > 1 }]).Select(heading => heading.Key).ToHashSet();
        foreach (var (treatment, isFirst) in new[] { ('t', true), ('e', true), ('t', false), ('e', false) })
        {
            string Stem(string word) => isFirst ? word[1..] : word[..^1];
            string With(char side, string stem) => isFirst ? side + stem : stem + side;
            string[] stems =
            [
                .. words.Select(Stem).Distinct().Where(stem => words.Contains(With(treatment, stem)) && words.Contains(With('c', stem))),
            ];
            if (
                stems.Length > 1
                && Array.Exists(stems, stem => stem.Length > 1)
                && Array.Exists(stems, stem => new Heading(stem).Rank("n") is not null)
            )
            {
                var paired = stems.SelectMany(stem => new[] { With(treatment, stem), With('c', stem) }).ToHashSet();
                return Array.ConvertAll(
                    headings,
                    heading =>
                        heading.Words is [var word] && paired.Contains(heading.Key)
                            ? heading.PartedAt(isFirst ? 1 : word.Length - 1)
                            : heading
                );
            }
        }

        return headings;
    }

    private int[] Find(string header)
    {
        string text = Cell.Of(header).Text,
            key = new Heading(header).Key;
        return Columns.Where(column => Headings[column].Text == text).ToArray() is [_, ..] exact
            ? exact
            :
            [
                .. Columns.Where(column =>
                    key.Length > 0 && (Headings[column].Key == key || new Heading(Headings[column].Text).Key == key)
                ),
            ];
    }
}
