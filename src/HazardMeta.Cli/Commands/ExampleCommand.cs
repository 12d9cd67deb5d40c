using HazardMeta.Cli.Output;
using HazardMeta.IO;

namespace HazardMeta.Cli.Commands;

internal sealed class ExampleCommand : Command
{
    public ExampleCommand()
        : base("example", "Print an example data set or study file, to start from")
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The example; without it, they are listed",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Arguments.Add(name);
        SetAction(parsed =>
            Terminal.Result(
                parsed.GetValue(name) is { } chosen
                    ? Examples.Text(chosen)
                    : string.Join(
                        '\n',
                        [
                            "Data sets",
                            .. Examples.DataSets.Select(example => $"  {example.Key, -28}{example.Value}"),
                            "",
                            "A programme of trials, which is --example programme",
                            .. Examples.OfProgramme.Select(example => $"  {example.Key, -28}{example.Value}"),
                            "",
                            "Simulation studies",
                            .. Examples.Studies.Select(example => $"  {example.Key + ".toml", -28}{example.Value}"),
                            "",
                        ]
                    )
            )
        );
    }
}
