using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using HazardMeta.Cli.Output;
using HazardMeta.Data;
using HazardMeta.IO;
using HazardMeta.IO.Settings;
using HazardMeta.Page;

namespace HazardMeta.Cli.Commands;

internal sealed class OpenCommand : SettingsCommand
{
    private readonly Option<string?> port = new("--port")
    {
        Description = "The port on this computer; 0 for any that is free",
        HelpName = "N",
    };
    private readonly Option<bool> noBrowser = new("--no-browser") { Description = "Only print the page's address" };
    private readonly CancellationToken cancellation;

    public OpenCommand(CancellationToken cancellation)
        : base(Verb.Open, "Work in your browser, on a page that stays on this computer")
    {
        this.cancellation = cancellation;
        Options.Insert(0, noBrowser);
        Options.Insert(1, port);
    }

    protected override int Run(ParseResult parsed)
    {
        var settings = RunSettings.From(Values(parsed, Subjects(parsed)));
        InputException.ThrowIfAny(
            settings is { MapPriorFile: not null, Data: null, Example: null } ? ["--map-prior needs the data that it is to serve. Name them, or choose the prior on the page."] : []
        );
        int? number =
            parsed.GetValue(port) is not { } text ? null
            : ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ushort value) ? value
            : throw new InputException($"--port is '{text}'. Give a number from 0 to 65535.");

#if !DOWNLOAD
        WebRuntime.Load();
#endif
        Serve(settings, number, !parsed.GetValue(noBrowser));
        return ExitCode.Done;
    }

    // The server's types cannot be loaded before their runtime is.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Serve(RunSettings settings, int? number, bool opensBrowser)
    {
        var server = Interruptible.Run(() => Server.Start(settings, number).GetAwaiter().GetResult(), cancellation);
        Terminal.Result($"{server.Address}\n");
        Terminal.Note("The page works for as long as this runs. Press Ctrl+C to stop it.");
        if (opensBrowser)
        {
            Browse(server.Address);
        }

        Task.WaitAny(server.Dismissed, Task.Delay(Timeout.Infinite, cancellation));
        server.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private static void Browse(Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Terminal.Note("No browser could be started. Open the address above in one.");
        }
    }
}
