using System.Text.Json;
using HazardMeta.Analysis;
using HazardMeta.Data;
using HazardMeta.IO.Files;
using HazardMeta.Networks;
using static HazardMeta.IO.Results.JsonParts;

namespace HazardMeta.IO.Results;

/// <summary>The members of a network's result.</summary>
internal static class NetworkJson
{
    public static void Write(Utf8JsonWriter json, NetworkResult network)
    {
        WriteSettings(json, network.Settings, network.Data.TimeUnit, network.Priors);
        json.WriteString("reference", network.Reference);
        WriteData(json, network.Data);
        ReviewParts.WriteCounts(json, network.Data);
        WriteSummary(json, "heterogeneity", network.Heterogeneity);

        // One comparison has its figures where a fit has them, too.
        if (network.Data.IsOneDrug)
        {
            WriteOwn(json, network.Treatments[1]);
        }

        WriteSummaries(json, "coefficients", network.Coefficients);
        WriteContrasts(json, network.SubgroupContrasts);
        json.Objects("likeness", network.Likeness, each =>
        {
            json.WriteString("treatment", each.Treatment);
            json.WriteString("control", each.Control);
            json.WriteString("column", each.Column);
            json.Number("trials", each.Values.Count);
            json.Number("mean", each.Values.Average());
            json.Number("lowest", each.Values.Min());
            json.Number("highest", each.Values.Max());
        });
        json.Members(
            "treatments",
            network.Treatments.Select(treatment => KeyValuePair.Create(treatment.Name, treatment)),
            (name, treatment) => json.Object(name, treatment, _ =>
                {
                    WriteOwn(json, treatment);
                    json.WriteStartArray("rankProbabilities");
                    treatment.RankProbabilities.ToList().ForEach(json.WriteNumberValue);
                    json.WriteEndArray();
                    json.Number("sucra", treatment.Sucra);
                    json.WriteBoolean("restsOnPrior", treatment.RestsOnPrior);
                })
        );
        json.Objects("comparisons", network.Comparisons, pair =>
        {
            WritePair(json, pair.Treatment, pair.Control, pair.DirectTrials, pair.RestsOnPrior);
            WriteEffect(json, pair.LogHazardRatio);
        });
        json.Objects("splits", network.Splits, split =>
        {
            WritePair(json, split.Treatment, split.Control, split.DirectTrials, split.RestsOnPrior);
            WriteSummary(json, "direct", split.Direct);
            WriteSummary(json, "indirect", split.Indirect);
            WriteSummary(json, "difference", split.Difference);
            json.Number("tailProbability", split.TailProbability);
            json.WriteBoolean("converged", split.Converged);
        });
        json.WriteString("splitConclusion", network.SplitConclusion);
        WriteSummaries(json, "parameters", network.Parameters);
        json.Objects("trials", network.Data.Trials.Zip(network.Forms), trial =>
        {
            json.WriteString("trial", trial.First.Name);
            json.WriteString("evidence", trial.Second.Keyword());
            json.Strings("treatments", [.. trial.First.Arms.Select(arm => arm.Treatment).Distinct()]);
        });
        WriteChecks(json, network.Fitted, network.Warnings);
        WriteProvenance(json, network.Data.InputSha256);
    }

    public static void Write(Utf8JsonWriter json, NetworkSensitivity grid, int version)
    {
        json.Objects("analyses", grid.Analyses, analysis =>
        {
            json.WriteNumber("formatVersion", version);
            json.WriteString("group", analysis.Group);
            json.WriteString("label", analysis.Label);
            Write(json, analysis.Network);
        });
        json.WriteBoolean("conclusionChanges", grid.ConclusionChanges);
        json.Message("conclusion", grid.Conclusion);
        json.Members("conclusions", grid.Conclusions, json.WriteString);
        WriteNotices(json, "warnings", grid.Skipped);
        WriteProvenance(json, grid.Analyses[0].Network.Data.InputSha256);
    }

    public static void WriteData(Utf8JsonWriter json, TrialNetwork network) => json.Object("data", network, data =>
        {
            var trials = data.Trials.Select(trial => trial.Arms.Select(arm => arm.Arm)).ToLookup(Arm.AreOnlyBounded);
            json.Number("trials", trials[false].Count());
            json.Number("boundedTrials", trials[true].Count());
            json.Number("treatments", data.Treatments.Count);
            json.Number("patients", trials[false].Sum(arms => arms.Sum(arm => (long)arm.Patients)));
            json.Number("events", data.Events);
            if (data.IsOneDrug)
            {
                json.Number("treatmentEvents", data.Events - data.Under(data.Control!).Sum(arm => (long)(arm.Events ?? 0)));
            }
        });

    private static void WriteOwn(Utf8JsonWriter json, TreatmentResult treatment)
    {
        WriteTreatment(json, treatment);
        WriteSubgroups(json, treatment.Subgroups);
        WriteDoses(json, treatment);
    }

    private static void WritePair(Utf8JsonWriter json, string treatment, string control, int directTrials, bool restsOnPrior)
    {
        json.WriteString("treatment", treatment);
        json.WriteString("control", control);
        json.Number("directTrials", directTrials);
        json.WriteBoolean("restsOnPrior", restsOnPrior);
    }
}
