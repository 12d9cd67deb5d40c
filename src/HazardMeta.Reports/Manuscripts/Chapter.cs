using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Json;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Sections;
using HazardMeta.Reports.Tables;
using HazardMeta.Reports.Wording;

namespace HazardMeta.Reports.Manuscripts;

/// <summary>One analysis as a report tells it. All but its appendix is for a reader who has never seen the tool.</summary>
/// <param name="Summary">Its finding, in a few sentences.</param>
internal sealed record Chapter(string Summary)
{
    /// <summary>Its heading among others, and its line in the summary of findings.</summary>
    public string Name { get; init; } = "";

    public Names Names { get; init; } = new();

    public ReportWording Wording { get; init; } = new();

    public Finding[] Findings { get; init; } = [];

    /// <summary>What stands right after the summary, where the report has no other analysis; and else first among its results.</summary>
    public Block[] Opening { get; init; } = [];

    public Func<Citations, IEnumerable<Method>> Methods { get; init; } = _ => [];

    public Block[] Results { get; init; } = [];

    /// <summary>The warnings that limit its results.</summary>
    public IReadOnlyList<Notice> Limitations { get; init; } = [];

    /// <summary>Its data, diagnostics and warnings, for whoever checks or reruns it.</summary>
    public Block[] Appendix { get; init; } = [];

    public DataTable[] Tables { get; init; } = [];

    /// <summary>What has changed since an earlier run; null if none was given.</summary>
    public IReadOnlyList<Change>? Changes { get; init; }
}
