namespace HazardMeta.Tests.Docs;

/// <summary>The R and Python packages have every option that the tool has.</summary>
public class BindingTests
{
    [Theory]
    [InlineData("r/hazmeta/R/arguments.R")]
    [InlineData("python/src/hazmeta/commands.py")]
    public void A_package_s_functions_are_those_of_the_catalogue(string file)
    {
        string expected = file.EndsWith(".R", StringComparison.Ordinal) ? Bindings.R() : Bindings.Python();
        if (Environment.GetEnvironmentVariable("WRITE_BINDINGS") == "true")
        {
            File.WriteAllText(InRoot(file), expected);
        }

        Assert.Equal(expected, File.ReadAllText(InRoot(file)).ReplaceLineEndings("\n"));
    }
}
