using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using HazardMeta.IO.Settings;
using HazardMeta.Networks;

namespace HazardMeta.IO.Json;

/// <summary>The top of a result.</summary>
internal abstract class Document
{
    public const int Version = 1;

    [JsonPropertyOrder(-3)]
    public int FormatVersion { get; } = Version;
}

/// <summary>
/// Writes the views of this folder, whose properties are the keys of the JSON. A test makes docs/reference/result.schema.json from them.
/// The output holds no NaN and no timing, so equal runs give equal bytes.
/// </summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    GenerationMode = JsonSourceGenerationMode.Serialization
)]
[JsonSerializable(typeof(FitDocument))]
[JsonSerializable(typeof(MapDocument))]
[JsonSerializable(typeof(NetworkDocument))]
[JsonSerializable(typeof(DosedJson))]
[JsonSerializable(typeof(GridDocument))]
[JsonSerializable(typeof(NetworkGridDocument))]
[JsonSerializable(typeof(GridNetworkJson))]
[JsonSerializable(typeof(ScreenDocument))]
[JsonSerializable(typeof(SafetyDocument))]
[JsonSerializable(typeof(DesignDocument))]
[JsonSerializable(typeof(SimulationDocument))]
[JsonSerializable(typeof(RefusalDocument))]
[JsonSerializable(typeof(CheckDocument))]
[JsonSerializable(typeof(NetworkCheckDocument))]
[JsonSerializable(typeof(ReviewDocument))]
[JsonSerializable(typeof(SinceJson))]
[JsonSerializable(typeof(VerifyDocument))]
[JsonSerializable(typeof(SavedPriorJson))]
internal sealed partial class JsonText : JsonSerializerContext
{
    /// <summary>One object with the members of all these views.</summary>
    public static string Text(params object[] views)
    {
        using var buffer = new MemoryStream();
        Write(buffer, views);
        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    /// <summary>The same in UTF-8.</summary>
    public static void Write(Stream stream, params object[] views)
    {
        using (
            var writer = new Utf8JsonWriter(
                stream,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            if (views is [var only])
            {
                JsonSerializer.Serialize(writer, only, only.GetType(), Default);
            }
            else
            {
                Merge(views).WriteTo(writer);
            }
        }

        stream.Write("\n"u8);
    }

    /// <summary>The same as a tree.</summary>
    public static JsonObject Merge(object[] views) =>
        new(
            from view in views
            from member in JsonSerializer.SerializeToNode(view, view.GetType(), Default)!.AsObject()
            select KeyValuePair.Create(member.Key, member.Value?.DeepClone())
        );

    /// <summary>A network's view; and, if it stands for one drug at several doses, that drug's figures where a fit has them.</summary>
    public static object[] WithOwnDoses(NetworkDocument view, NetworkResult network) =>
        network.Data.IsOneDrug ? [view, new DosedJson(network.Treatments[1])] : [view];
}
