using HazardMeta.Analysis;
using HazardMeta.Checks;
using HazardMeta.Diagnostics;
using HazardMeta.Reports.Sections;

namespace HazardMeta.Reports.Tables;

/// <summary>The tables, for other tools, of what a referee asks for and of the next trial.</summary>
internal static class ReviewTables
{
    public static readonly string[] Names = ["classical", "cumulative", "design"];

    public static DataTable[] Of(FitResult fit, ClassicalEstimate[] classical) =>
        [
            .. classical is []
                ? Array.Empty<DataTable>()
                :
                [
                    new(
                        Names[0],
                        ["method", "estimate", "lower", "upper", "reason"],
                        classical.Select(each => (object?[])[ClassicalSections.Name(each), .. Cells(each.Estimate), each.Reason])
                    ),
                ],
            .. fit.Cumulative is not { } cumulative
                ? Array.Empty<DataTable>()
                :
                [
                    new(
                        Names[1],
                        ["value", "trials", "hazard_ratio", "lower", "upper", "converged"],
                        cumulative.Steps.Select(step =>
                            (object?[])
                                [
                                    step.Number ?? (object)step.Value,
                                    step.Trials,
                                    .. Cells(step.Fit?.HazardRatio),
                                    step.Fit?.Convergence.Converged == true,
                                ]
                        )
                    ),
                ],
        ];

    public static DataTable Of(NextTrial next) =>
        new(
            Names[2],
            ["events", "patients", "alone", "pooled"],
            next.Sizes.Select(size => new object?[] { size.Events, size.Patients, size.Alone, size.Pooled })
        );

    private static object?[] Cells(Estimate? estimate) => [estimate?.Median, estimate?.Lower, estimate?.Upper];
}
