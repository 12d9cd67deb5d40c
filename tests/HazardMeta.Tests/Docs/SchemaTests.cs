using System.Text.Json.Nodes;
using Json.Schema;

namespace HazardMeta.Tests.Docs;

/// <summary>The published schema is that of the code, and an independent validator holds the tool's output to it.</summary>
public class SchemaTests
{
    private const string Published = "docs/reference/result.schema.json";

    [Fact]
    public void The_published_schema_is_that_of_the_views() => BindingTests.AssertWritten(Published, new ResultSchema().Write());

    [Theory]
    [InlineData("fit", "fit --example oncology --leave-one-out --margin 1.3")]
    [InlineData("fit", "fit --example patients")]
    [InlineData("fit-with-doses", "fit --example doses --draws 300")]
    [InlineData("network", "network --example network --split all --draws 300")]
    [InlineData("sensitivity", "sensitivity --example oncology --vary model=common;random")]
    [InlineData("screen", "screen --example programme")]
    [InlineData("safety", "safety --example programme")]
    [InlineData("design", "design --example oncology --margin 1.3")]
    [InlineData("map", "map --example historical --draws 500")]
    [InlineData("simulate", "simulate oncology --replicates 2 --scenarios 1")]
    [InlineData("check", "check --example published")]
    [InlineData("refusal", "fit --example oncology --level 3")]
    public void A_command_s_output_follows_its_part_of_the_schema_and_not_without_its_version(string part, string command)
    {
        Scratch.RequireTime();
        using var scratch = new Scratch();
        var schema = JsonNode.Parse(File.ReadAllText(InRoot(Published)))!.AsObject();
        schema["anyOf"] = new JsonArray(new JsonObject { ["$ref"] = $"#/$defs/{part}" });
        var validator = JsonSchema.FromText(schema.ToJsonString());

        var result = JsonNode.Parse(scratch.Hazmeta([.. command.Split(' '), "--format", "json"]).Output)!.AsObject();

        Assert.True(validator.Evaluate(result).IsValid);
        result.Remove("formatVersion");
        Assert.False(validator.Evaluate(result).IsValid);
    }
}
