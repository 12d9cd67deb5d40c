using System.Text.Json;
using System.Text.Json.Nodes;
using HazardMeta.Data;
using HazardMeta.IO.Files;
using HazardMeta.IO.Settings;
using HazardMeta.IO.Tables;
using HazardMeta.Priors;

namespace HazardMeta.IO;

/// <summary>A MAP prior as a versioned JSON file.</summary>
public static class MapPriorJson
{
    /// <summary>The text of the file.</summary>
    public static string Write(MapPrior prior) =>
        JsonSerializer.Serialize(SavedPriorJson.Of(prior), SavedPriors.Default.SavedPriorJson) + "\n";

    /// <summary>Writes the file atomically. It replaces an earlier MAP prior, and no other file.</summary>
    /// <exception cref="InputException">The prior has no time unit, or the path cannot take it.</exception>
    public static void Save(MapPrior prior, string path)
    {
        CheckSavable(prior.TimeUnit, path);
        AtomicFile.Write(path, Write(prior), overwrite: true);
    }

    /// <summary>Checks that <see cref="Save"/> will take a prior from data in this unit, before the work of deriving it.</summary>
    /// <exception cref="InputException">It will not.</exception>
    internal static void CheckSavable(TimeUnit? unit, string path)
    {
        if (unit is null)
        {
            throw new InputException(
                $"A saved MAP prior holds hazards per unit of time, so that it can serve other data, and the unit of this follow-up is not known. Give it with {Flag.TimeUnit} days, weeks, months or years."
            );
        }

        if (
            Directory.Exists(path)
            || (
                File.Exists(path)
                && new FileInfo(path).Length > 0
                && !TextDecoder.ReadFile(path).Contains($"\"{SavedPriorJson.OwnKind}\"", StringComparison.Ordinal)
            )
        )
        {
            throw new InputException($"--save {path}: it exists and is not a MAP prior, so it is not overwritten. Choose another name.");
        }

        AtomicFile.PrepareFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>Reads a file that <see cref="Save"/> wrote, or the <c>result.json</c> of <c>hazmeta map</c>.</summary>
    /// <exception cref="InputException">The file is missing, damaged, of a later format or not a MAP prior.</exception>
    public static MapPrior Read(string path) => Parse(TextDecoder.ReadFile(path), path);

    internal static MapPrior Parse(string text, string name)
    {
        JsonNode? root = null;
        try
        {
            // A later format may have other members, so its version is read first.
            root = JsonNode.Parse(text) ?? new JsonObject();
            if (
                (root as JsonObject)?["formatVersion"] is JsonValue stated
                && stated.TryGetValue(out int version)
                && version is > SavedPriorJson.Latest or < 1
            )
            {
                throw new InputException(
                    $"{name} has formatVersion {version}, and this HazardMeta reads up to {SavedPriorJson.Latest}. Update HazardMeta."
                );
            }

            var prior = (JsonSerializer.Deserialize(text, SavedPriors.Default.SavedPriorJson) ?? throw new JsonException()).ToPrior();
            InputException.ThrowIfAny([.. prior.FindProblems().Select(problem => new Problem(problem).Within(name))]);
            return prior;
        }
        catch (Exception exception) when (exception is JsonException or ArgumentException)
        {
            long line = (exception as JsonException)?.LineNumber + 1 ?? 1;
            Phrase cause = root is null
                ? Say($"line {line} is not valid JSON")
                : Say($"at line {line} a value is missing or of the wrong kind");
            throw new InputException($"{name} cannot be read as a MAP prior: {cause}. Give a file written by `hazmeta map --save`.");
        }
    }
}
