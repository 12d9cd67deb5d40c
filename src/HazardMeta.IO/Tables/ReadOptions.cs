using System.Collections.ObjectModel;
using HazardMeta.Data;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO;

/// <summary>The mark between a number's whole part and its decimals.</summary>
public enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}

/// <summary>What it means that an arm has no row for an outcome.</summary>
public enum AbsentRows
{
    /// <summary>None of its patients had the event, as in a frequency table.</summary>
    Zero,

    /// <summary>It was not reported, and the arm is left out of that outcome.</summary>
    Unknown,
}

/// <summary>What to do with the rows that a workbook hides, by hand or by a filter.</summary>
public enum HiddenRows
{
    /// <summary>They are data like the rest.</summary>
    Read,

    /// <summary>They are left out.</summary>
    Skip,
}

/// <summary>What it means that a trial repeats the figures of others: their control, all their arms, or their sum.</summary>
public enum RepeatedFigures
{
    /// <summary>They are the same patients, and count once.</summary>
    Once,

    /// <summary>They are different patients, whose figures agree by chance.</summary>
    Separate,
}

/// <summary>How to read a table, where the table itself does not settle it.</summary>
public sealed record ReadOptions
{
    /// <summary>The <see cref="RiskWindow"/> under which the last dose ends nobody's time at risk.</summary>
    public static Duration WholeStudy { get; } = new(double.PositiveInfinity);

    /// <summary>
    /// Headers by role. An arm has <c>arm</c>, <c>n</c>, <c>y</c>, <c>z</c>, <c>m</c>, <c>event-free</c>, <c>completed</c>, <c>tau</c>, <c>exposure</c>, <c>mean-time</c> and <c>median-time</c>,
    /// which may follow <c>treatment.</c>, <c>control.</c> or an arm's number, as in <c>2.z</c>. A row has <c>trial</c>, <c>year</c>, <c>historical</c>,
    /// <c>outcome</c>, <c>subgroup</c>, <c>class</c>, <c>dose</c>, <c>comparison</c>, <c>n-type</c>, <c>unit</c>, <c>hr</c>, <c>lower</c>, <c>upper</c>, <c>interval</c>, <c>log-hr</c>, <c>se</c>,
    /// <c>variance</c> and <c>o-e</c>. A row that is one patient has <c>trial</c>, <c>arm</c>, <c>time</c>, and <c>event</c> or <c>censored</c>, and perhaps <c>patient</c>,
    /// <c>outcome</c>, <c>class</c> and <c>competing</c>. The header <c>none</c> leaves a role without a column.
    /// </summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The names of the control arms. By default they are control, placebo, comparator and 0. For registry records they are words in the groups' titles, by default placebo.</summary>
    public IReadOnlyList<string> Control { get; init; } = [];

    /// <summary>The names of the treatment arms. By default they are all the others. Registry records need one: a word in the groups' titles.</summary>
    public IReadOnlyList<string> Treatment { get; init; } = [];

    /// <summary>The outcomes to read; empty for all.</summary>
    public IReadOnlyList<string> Outcomes { get; init; } = [];

    /// <summary>
    /// The conditions that a row must all meet, such as <c>AESER=Y</c>, <c>AGE&gt;=65</c> or <c>REGION!=Asia;Africa</c>.
    /// A column of ADSL chooses patients, and one of ADAE events. Only <c>!=</c> holds for a missing value.
    /// </summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>For ADSL with ADAE: the path of a table of grouped terms. Each group is an outcome, named as in <c>Hepatic injury (narrow)</c>.</summary>
    public string? Groups { get; init; }

    /// <summary>The worksheet. By default it is the only one that holds a table of trials.</summary>
    public string? Sheet { get; init; }

    /// <summary>The unit of follow-up, where the header does not give it.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>The decimal mark, where the file's numbers do not show it.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The encoding of a text file that has no byte-order mark, by name or code page. By default it is Unicode, or else Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>Columns under whose different values a trial's rows hold different patients. Each combination is then a trial of its own.</summary>
    public IReadOnlyList<string> Strata { get; init; } = [];

    /// <summary>The line of the header, or the lower of its two. By default it is the first that names the columns, or else the text above the numbers.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>What it means that an arm has no row for an outcome. Without this, such an arm is a problem.</summary>
    public AbsentRows? AbsentRows { get; init; }

    /// <summary>What to do with the rows that a workbook hides. Without this, they are a problem.</summary>
    public HiddenRows? HiddenRows { get; init; }

    /// <summary>What it means that a trial repeats the figures of others. Without this, that is a problem.</summary>
    public RepeatedFigures? RepeatedFigures { get; init; }

    /// <summary>Names of one outcome, each group set apart by semicolons, as in <c>Acute kidney injury;Renal failure acute</c>. The first is kept.</summary>
    public IReadOnlyList<string> SameTerms { get; init; } = [];

    /// <summary>The column of doses; or <c>arm</c>, to read them from the arms' names and from registry groups' titles. <see cref="TrialTable.ToNetwork()"/> then keeps the doses apart.</summary>
    public string? Dose { get; init; }

    /// <summary>For ADSL with ADAE: how long after the last dose a patient stays at risk, if nothing ends that sooner. A bare number is days. By default it is 30 days, or the longest time from a last dose to an emergent event if that is shorter.</summary>
    public Duration? RiskWindow { get; init; }

    /// <summary>Whether a table that has no treatment arm, and marks no arm as historical, is to be read as historical controls.</summary>
    public bool ControlsAlone { get; init; }

    /// <summary>The subset that the analysis will take. A fault in a trial outside it stops nothing.</summary>
    internal (IReadOnlyList<string> Include, IReadOnlyList<string> Exclude) Subset { get; init; } = ([], []);

    /// <summary>The file of <see cref="Groups"/>, where that is not on the disk.</summary>
    internal InputFile? HeldGroups { get; init; }

    /// <summary>The large files that other analyses of the same run have read; null if there are none.</summary>
    internal SharedFiles? Shared { get; init; }

    /// <summary>Whether the file is read beside others, so that an option may be meant for one of those.</summary>
    internal bool IsOneOfSeveral { get; init; }

    /// <exception cref="InputException">One of them is no condition.</exception>
    internal Condition[] Conditions => [.. Where.Select(Condition.Parse)];

    internal bool HasDosesInNames => string.Equals(Dose, "arm", StringComparison.OrdinalIgnoreCase);
}
