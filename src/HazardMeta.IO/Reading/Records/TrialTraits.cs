using System.Collections.Concurrent;
using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Reading;

/// <summary>What a trial's rows say of it, for covariates and subgroups. Thread-safe.</summary>
internal sealed class TrialTraits
{
    private readonly Layout layout;
    private readonly ColumnMap map;
    private readonly NumberReader numbers;
    private readonly bool[] bookkeeping;
    private readonly ConcurrentDictionary<Row, IReadOnlyDictionary<string, Characteristic>> described = new(
        ReferenceEqualityComparer.Instance
    );

    public TrialTraits(Layout layout, NumberReader numbers)
    {
        (this.layout, map, this.numbers) = (layout, layout.Map, numbers);
        bookkeeping = [.. map.Header.Columns.Select(IsBookkeeping)];
    }

    /// <summary>They are worked out only if an analysis asks. A trial on one row is described once, however many outcomes that row holds.</summary>
    public IReadOnlyDictionary<string, Characteristic> Of(Row[] trial)
    {
        var characteristics = new LazyDictionary<Characteristic>(() => Characteristics(trial));
        return trial is [var row] ? described.GetOrAdd(row, characteristics) : characteristics;
    }

    private Dictionary<string, Characteristic> Characteristics(Row[] trial)
    {
        var characteristics = new Dictionary<string, Characteristic>();
        foreach (var (column, heading) in map.Headings.Index().Where(pair => pair.Item.Text.Length > 0))
        {
            var values = trial
                .Select(row => row[column])
                .Where(cell => !cell.IsUnknown && cell.Fault is null)
                .Select(cell => new Characteristic(cell.Text, cell.IsLabelled ? null : numbers.Real(cell, out _)))
                .ToList();
            bool differs = values.Exists(value =>
                value.Number is null
                    ? !value.Text!.Equals(values[0].Text, StringComparison.OrdinalIgnoreCase)
                    : value.Number != values[0].Number
            );
            characteristics.TryAdd(
                heading.Text,
                values.Count == 0
                    ? new Characteristic(null)
                    : values[0] with
                    {
                        DiffersBetweenArms = differs,
                        IsBookkeeping = bookkeeping[column],
                        IsRiskOfBias = map.Roles.GetValueOrDefault("risk-of-bias", -1) == column,
                    }
            );
        }

        return characteristics;
    }

    private bool IsBookkeeping(int column) =>
        (layout.UsedColumns.Contains(column) && column != map["year"] && column != map["tau"])
        || (
            map.Headings[column] is var heading
            && (
                Vocabulary.RowNumbers.Contains(heading.Key)
                || heading.Rank("trial") is not null
                || heading.Key is "studyn" or "pmid" or "na" or "narm" or "narms"
                || (heading.Words is [.., var last] && last.ToUpperInvariant() is "ID" or "NO" or "NUMBER" or "CODE")
            )
        );
}
