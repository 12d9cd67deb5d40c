namespace HazardMeta.IO.Patients;

/// <summary>What can end a patient's time at risk. Where two fall on one day, the first of these is the one that is named.</summary>
internal enum RiskEnd
{
    Death,
    Period,
    Study,
    Window,
}

/// <summary>The dates of one patient's course through a study, in days from 1960. One that is not known is NaN.</summary>
/// <param name="FirstDose">Day 1.</param>
/// <param name="LastDose">That of any treatment.</param>
/// <param name="PeriodEnd">The end of the first treatment's period, if the patient has a later one.</param>
/// <param name="Death">The day of death.</param>
/// <param name="StudyEnd">The end of the study, or the data cut for a patient who is still in it.</param>
internal readonly record struct Course(double FirstDose, double LastDose, double PeriodEnd, double Death, double StudyEnd)
{
    /// <summary>The last day on which an event would have been counted under the first treatment, and why. The day is NaN if nothing gives one.</summary>
    /// <param name="window">The days for which events count after the last dose; NaN if they do to the end of the study.</param>
    public (double Day, RiskEnd Reason) End(double window)
    {
        (double Day, RiskEnd Reason) first = (double.NaN, RiskEnd.Study);
        ReadOnlySpan<(double Day, RiskEnd)> ends =
        [
            (Death, RiskEnd.Death),
            (PeriodEnd, RiskEnd.Period),
            (StudyEnd, RiskEnd.Study),
            (LastDose + window, RiskEnd.Window),
        ];
        foreach (var end in ends)
        {
            if (end.Day < first.Day || (double.IsNaN(first.Day) && !double.IsNaN(end.Day)))
            {
                first = end;
            }
        }

        return first;
    }

    /// <summary>Reads the course of each row of ADSL.</summary>
    public static Func<int, Course> In(PatientFile file)
    {
        var (start, lastDose, studyEnd) = (file.Days("start"), file.Days("last-dose"), file.Days("end"));
        var (periodEnd, nextPeriod, periodLastDose) = (file.Days("period-end"), file.Days("next-period"), file.Days("period-last-dose"));
        var (nextArm, death, died) = (file.Texts("next-arm"), file.Days("death-date"), file.Flags("died"));
        static double Or(double day, double otherwise) => double.IsNaN(day) ? otherwise : day;

        double EndOfFirstPeriod(int row)
        {
            if (nextArm(row) == "" && double.IsNaN(nextPeriod(row)))
            {
                return double.NaN;
            }

            double end = Or(periodEnd(row), Or(nextPeriod(row) - 1, periodLastDose(row)));
            if (double.IsNaN(end))
            {
                file.FaultAt(
                    row,
                    Say(
                        $"'{file.Header.Of("next-arm")}' gives a later treatment, and nothing says when the first ended, so the later one's events would count for the first. "
                            + $"Add AP01EDT, AP02SDT, TR02SDT or TR01EDT, or name such a date with {Flag.Column.Is("period-end=HEADER")}. "
                            + $"If nobody had a later treatment, say so with {Flag.Column.Is("next-arm=none")}."
                    )
                );
            }

            return end;
        }

        // Without its date, a death ended the study for that patient.
        return row =>
            new(start(row), lastDose(row), EndOfFirstPeriod(row), Or(death(row), died(row) ? studyEnd(row) : double.NaN), studyEnd(row));
    }
}
