using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Makes cells of one column of a data frame, as its attributes say: levels, labels, declared missing values, a time zone or a unit.</summary>
internal static class RColumn
{
    private static readonly Cell Nested = new("(nested)")
    {
        Fault = "is in a column that holds lists or a matrix. In R, give each figure a plain column.",
    };

    /// <summary>The vectors that must be read again for so many rows of a column. A table's start can do without its later levels.</summary>
    public static IEnumerable<int> PartsLacking(RObject vector, int count, bool isWhole)
    {
        if (vector.Kind != "list" && vector.Kept < count)
        {
            yield return vector.Id;
        }

        if (isWhole && vector["levels"] is var levels && levels.Kept < levels.Length)
        {
            yield return levels.Id;
        }
    }

    /// <param name="vector">The column's values.</param>
    /// <param name="rows">The rows of its data frame.</param>
    /// <param name="column">Receives the cells.</param>
    /// <param name="count">How many.</param>
    public static void Fill(RObject vector, long rows, CodedColumn column, int count)
    {
        bool isPlain = vector.Length == rows && vector.Kind is "character" or "numeric" or "logical";
        var (readNumber, readText) = (NumberReader(vector), TextReader(vector));
        for (int row = 0; row < count && !column.IsDropped; row++)
        {
            if (!isPlain)
            {
                column.Add(Nested);
            }
            else if (vector.Kind == "character")
            {
                column.Add(readText(vector.Texts[row]));
            }
            else
            {
                column.Add(vector.Numbers[row], readNumber);
            }
        }
    }

    private static Func<string?, string?> TextReader(RObject vector)
    {
        var missing = vector["na_values"].Texts.ToHashSet();
        return text => missing.Count > 0 && missing.Contains(text) ? null : text;
    }

    // Every kind of NA is missing, whatever its label. So are the values that haven carries over from SPSS as declared missing.
    private static Func<double, Cell> NumberReader(RObject vector)
    {
        if (vector.Is("integer64"))
        {
            return bits =>
                BitConverter.DoubleToInt64Bits(bits) is var whole and not long.MinValue ? StoredValues.Number(whole) : Cell.Empty;
        }

        var (values, range) = (vector["na_values"].Numbers, vector["na_range"].Numbers);
        bool IsMissing(double value) =>
            double.IsNaN(value) || values.Contains(value) || (range is [var low, var high] && value >= low && value <= high);
        var read =
            vector.Is("factor") ? code => Level(vector["levels"], code)
            : vector.Is("Date") ? days => StoredValues.Date(days, StoredValues.UnixEpoch)
            : vector.Is("POSIXct") ? DateInZone(vector["tzone"].Texts.FirstOrDefault())
            : vector.Is("difftime") ? TimeIn(vector["units"].Texts.FirstOrDefault())
            : vector.Kind == "logical" ? value => new(value == 0 ? "FALSE" : "TRUE")
            : Labelled(vector["labels"]);
        return value => IsMissing(value) ? Cell.Empty : read(value);
    }

    private static Cell Level(RObject levels, double code) =>
        code < 1 || code > levels.Length ? throw new InvalidDataException()
        : code <= levels.Texts.Length ? Cell.Of(levels.Texts[(int)code - 1])
        : new(Invariant($"level {code}"));

    private static Func<double, Cell> Labelled(RObject labels)
    {
        var byCode = labels.Numbers.Zip(labels["names"].Texts).DistinctBy(label => label.First).ToDictionary();
        return code => byCode.GetValueOrDefault(code) is { } label ? StoredValues.Labelled(code, label) : StoredValues.Number(code);
    }

    // Without a zone of its own, R shows a time in that of the computer.
    private static Func<double, Cell> DateInZone(string? name)
    {
        var zone = name is "UTC" or "GMT" ? TimeZoneInfo.Utc : TimeZoneInfo.Local;
        if (name is not (null or "" or "UTC" or "GMT") && !TimeZoneInfo.TryFindSystemTimeZoneById(name, out zone))
        {
            return _ => new("(date-time)") { Fault = "is in a time zone that this computer does not know. In R, make it a Date." };
        }

        return seconds =>
            Math.Abs(seconds) < 1e10
                ? Cell.Of(TimeZoneInfo.ConvertTimeFromUtc(DateTime.UnixEpoch.AddSeconds(seconds), zone))
                : StoredValues.Number(seconds);
    }

    // The cell shows its unit, as one that was typed would.
    private static Func<double, Cell> TimeIn(string? units)
    {
        var (unit, perUnit) = units switch
        {
            "secs" => (TimeUnit.Days, StoredValues.SecondsInDay),
            "mins" => (TimeUnit.Days, 1440),
            "hours" => (TimeUnit.Days, 24),
            "weeks" => (TimeUnit.Weeks, 1),
            _ => (TimeUnit.Days, 1),
        };
        return time => new(Invariant($"{time / perUnit:G15} {unit.Keyword()}"), time / perUnit);
    }
}
