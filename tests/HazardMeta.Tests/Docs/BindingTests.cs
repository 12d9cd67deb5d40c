namespace HazardMeta.Tests.Docs;

/// <summary>The R and Python packages have every option that the tool has.</summary>
public class BindingTests
{
    [Theory]
    [InlineData("r/hazmeta/R/arguments.R")]
    [InlineData("python/src/hazmeta/commands.py")]
    public void A_package_s_functions_are_those_of_the_catalogue(string file) =>
        AssertWritten(file, file.EndsWith(".R", StringComparison.Ordinal) ? Bindings.R() : Bindings.Python());

    /// <summary>Holds a generated file against its text, or writes it if asked to.</summary>
    internal static void AssertWritten(string file, string expected)
    {
        if (Environment.GetEnvironmentVariable("WRITE_BINDINGS") == "true")
        {
            File.WriteAllText(InRoot(file), expected);
        }

        Assert.Equal(expected, File.ReadAllText(InRoot(file)).ReplaceLineEndings("\n"));
    }
}
