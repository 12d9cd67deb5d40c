using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Reports.Tables;

/// <summary>The tables, for other tools, of what a referee asks for and of the next trial.</summary>
internal static class ReviewTables
{
    public static readonly string[] Names = ["classical", "cumulative", "design"];

    public static IEnumerable<DataTable> Of(FitResult fit, ClassicalEstimate[] classical)
    {
        if (classical is not [])
        {
            yield return DataTable
                .Of(Names[0], classical)
                .With("method", ClassicalSections.Name)
                .Interval("estimate", "", each => each.Estimate)
                .With("reason", each => each.Reason);
        }

        if (fit.Cumulative is { } cumulative)
        {
            yield return DataTable
                .Of(Names[1], cumulative.Steps)
                .With("value", step => step.Number ?? (object)step.Value)
                .With("trials", step => step.Trials)
                .Ratio(step => step.Fit?.HazardRatio)
                .With("converged", step => step.Fit?.Convergence.Converged == true);
        }
    }

    public static DataTable Of(NextTrial next) =>
        DataTable
            .Of(Names[2], next.Sizes)
            .With("events", size => size.Events)
            .With("patients", size => size.Patients)
            .With("alone", size => size.Alone)
            .With("pooled", size => size.Pooled);
}
