using System.CommandLine.Parsing;
using HazardMeta.Data;

namespace HazardMeta.Cli;

/// <summary>Turns a command line that does not parse into problems like any other bad input.</summary>
internal static class Usage
{
    /// <exception cref="InputException">The command line does not parse.</exception>
    public static void Check(ParseResult parsed)
    {
        if (
            parsed.Action is not (null or System.CommandLine.Invocation.ParseErrorAction)
            && parsed.Action != parsed.CommandResult.Command.Action
        )
        {
            return;
        }

        // A misspelt option would otherwise pass for the name of the data.
        var command = parsed.CommandResult.Command;
        string help = $"See `hazmeta {(command is RootCommand ? "" : command.Name + " ")}--help`.";
        var unknown = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Concat(parsed.UnmatchedTokens)
            .Where(token => token.StartsWith("--", StringComparison.Ordinal))
            .ToList();
        InputException.ThrowIfAny(
            command is RootCommand && parsed.UnmatchedTokens is [var first, ..]
                ? [$"There is no command '{first}'.{Spelling.Suggest(first, command.Subcommands.Select(known => known.Name))}"]
            : unknown.Count > 0
                ? unknown.ConvertAll(
                    Phrase (token) =>
                        $"`hazmeta {command.Name}` has no option {token}.{Spelling.Suggest(token.Split('=')[0], command.Options.Select(known => known.Name))}"
                )
            : [.. parsed.Errors.Select(error => $"{error.Message} {help}")]
        );
    }
}
