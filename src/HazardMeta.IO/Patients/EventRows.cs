using HazardMeta.Data;
using HazardMeta.IO.Reading;

namespace HazardMeta.IO.Patients;

/// <summary>What becomes of a row of ADAE.</summary>
internal enum RowFate
{
    Counted,

    /// <summary>It is counted on day 1.</summary>
    Undated,

    /// <summary>It is counted on day 1 too, since the sponsor calls it emergent.</summary>
    BeforeFirstDose,

    /// <summary>It is counted on its earliest day from day 1.</summary>
    PartlyDated,
    NotEmergent,
    Later,
    Untreated,
    Unmatched,
}

/// <summary>Holds the rows of one file of ADAE against ADSL.</summary>
internal sealed class EventRows
{
    private readonly Subjects subjects;
    private readonly Func<int, string> patient;
    private readonly Func<int, string> arm;
    private readonly Func<int, bool> isEmergent;
    private readonly Func<int, bool> isOfLaterPeriod;
    private readonly Func<int, AdamDate> onset;
    private readonly int?[] places;
    private readonly Dictionary<(string, string), bool> areOtherTreatments = [];

    public EventRows(PatientFile file, Subjects subjects)
    {
        (File, this.subjects) = (file, subjects);
        (patient, arm) = (file.Texts("patient"), file.Texts("event-arm"));
        (isEmergent, onset) = (file.Flags("emergent"), file.Dates("onset"));
        isOfLaterPeriod = file.Read("period", cell => cell.Ungrouped > 1, false);
        var study = file.Studies();
        places = [.. Enumerable.Range(0, file.Table.Count).Select(row => subjects.Find(study(row), patient(row)))];
    }

    public PatientFile File { get; }

    /// <summary>The patients who have a row, emergent or not.</summary>
    public IEnumerable<Subject> Patients => places.Where(place => place >= 0).Distinct().Select(place => subjects.All[place!.Value]);

    /// <summary>The days from the last dose to each emergent event, where both are known.</summary>
    public IEnumerable<double> Gaps =>
        Enumerable
            .Range(0, places.Length)
            .Where(row => places[row] >= 0 && isEmergent(row))
            .Select(row => onset(row).Day - subjects.All[places[row]!.Value].Course.LastDose)
            .Where(double.IsFinite);

    /// <summary>A row's patient; null if they are not in the safety set.</summary>
    public int? SubjectOf(int row) => places[row] >= 0 ? places[row] : null;

    /// <summary>What becomes of a row. The patient and the day are those of one that is counted, or that comes later.</summary>
    public (RowFate Fate, int Subject, int Day) Judge(int row, TimeAtRisk time)
    {
        if (places[row] is not { } place)
        {
            FaultIfNearlyMatched(row, time);
            return (RowFate.Unmatched, 0, 0);
        }

        if (place == Subjects.Untreated || !isEmergent(row))
        {
            return (place == Subjects.Untreated ? RowFate.Untreated : RowFate.NotEmergent, 0, 0);
        }

        var (date, course) = (onset(row), subjects.All[place].Course);
        double day = date.Day - course.FirstDose + 1;
        if (day > time.Days(place))
        {
            return (RowFate.Later, place, (int)day);
        }

        if (isOfLaterPeriod(row) || IsOfOtherTreatment(row, place))
        {
            // The day on which the next period starts can be the first one's last. Without a whole date, the row's own word decides.
            bool mayBeLater = date.IsBlank || date.IsPartial || date.Day == course.PeriodEnd;
            if (!mayBeLater || double.IsNaN(course.PeriodEnd))
            {
                FaultAsOfOtherTreatment(row);
            }

            return (RowFate.Later, place, (int)time.Days(place) + 1);
        }

        var fate =
            date.IsBlank ? RowFate.Undated
            : date.IsPartial ? RowFate.PartlyDated
            : day < 1 ? RowFate.BeforeFirstDose
            : RowFate.Counted;
        return (fate, place, day >= 1 ? (int)day : 1);
    }

    // TRTA may be an abbreviation, or give the dose at the time. It is another treatment's only if ADSL knows it, or if it names a control.
    private bool IsOfOtherTreatment(int row, int place)
    {
        var (stated, own) = (arm(row), subjects.Groups[subjects.All[place].Group].Arm);
        if (stated == "" || stated == own)
        {
            return false;
        }

        if (!areOtherTreatments.TryGetValue((stated, own), out bool isOther))
        {
            bool isControl = ControlNames.SaysControl(stated);
            isOther =
                isControl != ControlNames.SaysControl(own)
                || (!isControl && subjects.Treatments.Contains(stated) && DrugNames.AreDifferent([stated, own]));
            areOtherTreatments[(stated, own)] = isOther;
        }

        return isOther;
    }

    private void FaultAsOfOtherTreatment(int row)
    {
        string[] roles = [.. ((string[])["event-arm", "period"]).Where(role => File.Header[role] is not null)];
        File.FaultAt(
            row,
            $"the event falls in the time at risk under the first treatment, but {string.Join(" or ", roles.Select(role => $"'{File.Header.Of(role)}'"))} puts it under another. "
                + "Give ADSL the later period, as TRT02A with AP01EDT or TR02SDT. "
                + Say(
                    $"If all such events count for the first treatment, say so with {Phrase.Join(" ", roles.Select(role => Flag.Column.Is($"{role}=none")))}."
                )
        );
    }

    // ADSL may hold only some of the patients on purpose. But an event must not be lost to a spelling.
    private void FaultIfNearlyMatched(int row, TimeAtRisk time)
    {
        if (isEmergent(row) && subjects.FindLoosely(patient(row)) is { } place)
        {
            bool isLater = onset(row).Day - subjects.All[place].Course.FirstDose + 1 > time.Days(place);
            if (!isLater)
            {
                File.FaultAt(
                    row,
                    "ADSL has this patient only in another study, or with another spelling of the identifier. Make the two files agree."
                );
            }
        }
    }
}
