using HazardMeta.Data;
using HazardMeta.IO.Reading;

namespace HazardMeta.IO.Patients;

/// <summary>Finds the unit of each row's time in ADTTE.</summary>
internal static class AdtteUnits
{
    /// <summary>By AVALU, else by the dates, else by the parameter's name. Null for a row of which the file does not say.</summary>
    public static Func<int, TimeUnit?> Of(PatientFile file, int[] rows, Func<int, double?> time)
    {
        var (stated, text) = (file.Read("unit", cell => new Heading(cell.Text).Unit, null), file.Texts("unit"));
        var (parameter, inName) = (file.Texts("outcome"), file.Read("outcome", cell => InName(cell.Text), null));
        var (start, end) = (file.Days("start", isChecked: false), file.Days("end", isChecked: false));
        var byDates = rows.GroupBy(row => (parameter(row), stated(row)))
            .ToDictionary(
                same => same.Key,
                same => ByRatios([.. same.Select(row => (end(row) - start(row) + 1) / time(row) ?? double.NaN)])
            );
        TimeUnit? Dated(int row) => byDates[(parameter(row), stated(row))];
        foreach (int row in rows)
        {
            if (text(row) != "" && stated(row) is null)
            {
                file.FaultAt(row, $"'{file.Header.Of("unit")}' is not days, weeks, months or years. Convert the time to one of those.");
            }
            else if ((stated(row), Dated(row)) is ({ } own, { } dated) && own != dated)
            {
                file.FaultAt(
                    row,
                    Say(
                        $"'{file.Header.Of("unit")}' says {own.Keyword()}, but by the dates the time is in {dated.Keyword()}. "
                            + $"To go by the dates, give {Flag.Column.Is("unit=none")}; to go by the unit, {Flag.Column.Is("start=none")}."
                    )
                );
            }
        }

        return row => stated(row) ?? Dated(row) ?? inName(row);
    }

    // The unit that has about so many days, in the middle row.
    private static TimeUnit? ByRatios(double[] daysPerUnit)
    {
        double[] known = [.. daysPerUnit.Where(ratio => ratio is > 0 and < double.PositiveInfinity).Order()];
        bool Fits(TimeUnit unit) => Math.Abs(Math.Log(known[known.Length / 2] * TimeUnit.Days.InYears() / unit.InYears())) < 0.3;
        return known is not [] && Array.FindAll(Enum.GetValues<TimeUnit>(), Fits) is [var unit] ? unit : null;
    }

    // Beside a number, as in "within 30 days" or "by week 24", the word is part of a time and no unit.
    private static TimeUnit? InName(string parameter)
    {
        if (
            parameter.LastIndexOf('(') is >= 0 and var start
            && new Heading(parameter[start..]) is { Words: [_] or ["in", _], Unit: { } last }
        )
        {
            return last;
        }

        string[] words = new Heading(parameter).Words;
        bool IsNumber(int place) => words.ElementAtOrDefault(place) is [>= '0' and <= '9', ..];
        var units = words.Select((word, i) => IsNumber(i - 1) || (IsNumber(i + 1) && !word.EndsWith('s')) ? null : Vocabulary.Unit(word));
        return units.LastOrDefault(unit => unit is not null);
    }
}
