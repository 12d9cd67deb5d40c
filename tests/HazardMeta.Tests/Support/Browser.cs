using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;

namespace HazardMeta.Tests.Support;

/// <summary>Headless Chromium, driven over its DevTools protocol on the loopback interface.</summary>
internal sealed class Browser : IAsyncDisposable
{
    private readonly Scratch profile = new();
    private readonly ClientWebSocket socket = new();
    private readonly List<JsonElement> events = [];
    private Process? process;
    private string? session;
    private int calls;

    public static async Task<Browser> Start()
    {
        Scratch.Require("chromium");
        var browser = new Browser();
        browser.process = browser.profile.Start(
            "chromium",
            [
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--remote-debugging-port=0",
                $"--user-data-dir={browser.profile.Folder}",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                "about:blank",
            ]
        );
        browser.process.BeginErrorReadLine();
        string portFile = browser.profile["DevToolsActivePort"];
        Scratch.Await(() => File.Exists(portFile) && File.ReadAllLines(portFile).Length == 2, "Chromium listens");
        browser.socket.Options.Proxy = null;
        await browser.socket.ConnectAsync(new Uri("ws://127.0.0.1:" + string.Concat(File.ReadAllLines(portFile))), Token);
        var target = await browser.Call("Target.createTarget", new { url = "about:blank" });
        browser.session = (
            await browser.Call("Target.attachToTarget", new { targetId = target.GetProperty("targetId").GetString(), flatten = true })
        )
            .GetProperty("sessionId")
            .GetString();
        foreach (string domain in (string[])["Page", "Network", "Log", "Runtime"])
        {
            await browser.Call(domain + ".enable", new { });
        }

        return browser;
    }

    /// <summary>Loads a file, and gives an expression's value in it, all that it logged, and what else it asked for.</summary>
    public async Task<(string Value, string[] Errors, string[] Requests)> Open(string path, string expression)
    {
        events.Clear();
        string url = new Uri(path).AbsoluteUri;
        await Call("Page.navigate", new { url });
        while (!Named("Page.loadEventFired").Any())
        {
            events.Add(await Receive());
        }

        string value = (await Call("Runtime.evaluate", new { expression })).GetProperty("result").GetProperty("value").GetString()!;
        return (
            value,
            [.. Named("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown").Select(entry => entry.GetRawText())],
            [
                .. Named("Network.requestWillBeSent")
                    .Select(request => request.GetProperty("request").GetProperty("url").GetString()!)
                    .Where(asked => asked != url && !asked.StartsWith("data:", StringComparison.Ordinal)),
            ]
        );
    }

    public async ValueTask DisposeAsync()
    {
        socket.Dispose();
        process!.Kill(entireProcessTree: true);
        await process.WaitForExitAsync(Token);
        process.Dispose();
        profile.Dispose();
    }

    private IEnumerable<JsonElement> Named(params string[] methods) =>
        events
            .Where(message => message.TryGetProperty("method", out var method) && methods.Contains(method.GetString()))
            .Select(message => message.GetProperty("params"));

    private async Task<JsonElement> Call(string method, object parameters)
    {
        var request = new Dictionary<string, object?>
        {
            ["id"] = ++calls,
            ["method"] = method,
            ["params"] = parameters,
            ["sessionId"] = session,
        }
            .Where(pair => pair.Value is not null)
            .ToDictionary();
        await socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(request), WebSocketMessageType.Text, true, Token);
        while (true)
        {
            events.Add(await Receive());
            if (events[^1].TryGetProperty("id", out _))
            {
                return events[^1].GetProperty("result");
            }
        }
    }

    private async Task<JsonElement> Receive()
    {
        using var message = new MemoryStream();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var buffer = new byte[1 << 16];
        WebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(buffer, patience.Token);
            message.Write(buffer, 0, part.Count);
        } while (!part.EndOfMessage);
        return JsonDocument.Parse(message.ToArray()).RootElement;
    }
}
