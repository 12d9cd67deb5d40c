using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using HazardMeta.IO.Json;
using HazardMeta.IO.Settings;

namespace HazardMeta.Tests.Docs;

/// <summary>Makes the JSON Schema of all results from the views that write them. A view's summary is its description.</summary>
internal sealed class ResultSchema
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        WriteIndented = true,
        NewLine = "\n",
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly Dictionary<string, Type[]> Commands = new()
    {
        ["fit"] = [typeof(FitDocument)],
        ["fit-with-doses"] = [typeof(NetworkDocument), typeof(DosedJson)],
        ["network"] = [typeof(NetworkDocument)],
        ["sensitivity"] = [typeof(GridDocument)],
        ["sensitivity-of-network"] = [typeof(NetworkGridDocument)],
        ["screen"] = [typeof(ScreenDocument)],
        ["safety"] = [typeof(SafetyDocument)],
        ["design"] = [typeof(DesignDocument)],
        ["map"] = [typeof(SavedPriorJson), typeof(MapDocument)],
        ["simulate"] = [typeof(SimulationDocument)],
        ["review"] = [typeof(ReviewDocument)],
        ["verify"] = [typeof(VerifyDocument)],
        ["check"] = [typeof(CheckDocument)],
        ["check-of-network"] = [typeof(NetworkCheckDocument)],
        ["refusal"] = [typeof(RefusalDocument)],
    };

    private readonly XDocument comments = XDocument.Load(Path.ChangeExtension(typeof(Document).Assembly.Location, ".xml"));
    private readonly SortedDictionary<string, JsonNode?> definitions = new(StringComparer.Ordinal);

    public string Write()
    {
        foreach (var (command, views) in Commands)
        {
            definitions[command] = new JsonObject { ["allOf"] = new JsonArray([.. views.Append(typeof(SinceJson)).Select(Reference)]) };
        }

        string text = new JsonObject
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = "HazardMeta results, format version 1",
            ["anyOf"] = new JsonArray([.. Commands.Keys.Select(command => new JsonObject { ["$ref"] = $"#/$defs/{command}" })]),
            ["$defs"] = new JsonObject(definitions),
        }.ToJsonString(Options);

        // Each property gets one line.
        return Regex.Replace(text, @"\n {10,}|\n {8}(?=[}\]])", " ") + "\n";
    }

    private static bool IsView(Type type) => type.Namespace!.StartsWith("HazardMeta", StringComparison.Ordinal);

    private JsonObject Reference(Type view)
    {
        string name = Regex.Replace(view.Name, "Json$", "");
        if (definitions.TryAdd(name, null))
        {
            definitions[name] = Define(view);
        }

        return new() { ["$ref"] = $"#/$defs/{name}" };
    }

    private JsonObject Define(Type view)
    {
        var members = Options.GetTypeInfo(view).Properties;
        var schema = new JsonObject();
        if (comments.Descendants("member").FirstOrDefault(each => (string?)each.Attribute("name") == $"T:{view.FullName}") is { } comment)
        {
            schema["description"] = comment.Element("summary")!.Value.Trim();
        }

        // A member that is left out when it is null is not required, and nor is that of --since.
        var required = members.Where(member => member.ShouldSerialize is null && view != typeof(SinceJson));
        schema["type"] = "object";
        schema["properties"] = new JsonObject(members.Select(member => KeyValuePair.Create(member.Name, (JsonNode?)Of(member))));
        schema["required"] = new JsonArray([.. required.Select(member => member.Name)]);
        return schema;
    }

    private JsonNode Of(JsonPropertyInfo member) => Of(new NullabilityInfoContext().Create((PropertyInfo)member.AttributeProvider!));

    private JsonNode Of(NullabilityInfo value)
    {
        var type = Nullable.GetUnderlyingType(value.Type) ?? value.Type;
        JsonNode schema = Options.GetTypeInfo(type).Kind switch
        {
            JsonTypeInfoKind.Object when IsView(type) => Reference(type),
            JsonTypeInfoKind.Enumerable => new JsonObject
            {
                ["type"] = "array",
                ["items"] = Of(value.ElementType ?? value.GenericTypeArguments[0]),
            },
            JsonTypeInfoKind.Dictionary => new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = Of(value.GenericTypeArguments[1]),
            },
            _ => Options.GetJsonSchemaAsNode(type, new() { TreatNullObliviousAsNonNullable = true }),
        };
        if (value.ReadState != NullabilityState.Nullable || schema is not JsonObject own)
        {
            return schema;
        }

        if (own["type"] is not JsonValue kind)
        {
            return new JsonObject { ["anyOf"] = new JsonArray(own, new JsonObject { ["type"] = "null" }) };
        }

        own["type"] = new JsonArray(kind.ToString(), "null");
        return own;
    }
}
