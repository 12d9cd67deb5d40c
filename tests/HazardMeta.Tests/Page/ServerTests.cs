using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using System.Text.Json;
using HazardMeta.Page;
using HazardMeta.Page.Exchange;
using HazardMeta.Tests.Registry;

namespace HazardMeta.Tests.Page;

/// <summary>The page's server, on a port of its own. tests/browser has the page itself.</summary>
public sealed class ServerTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 })
    {
        Timeout = TimeSpan.FromMinutes(5),
    };

    [Fact]
    public async Task The_command_prints_its_address_first_and_listens_on_loopback_alone()
    {
        scratch.Variables["ASPNETCORE_URLS"] = "http://127.0.0.1:1";
        using var process = scratch.Start("dotnet", Scratch.Tool, "open", "--no-browser", "--port", "0");
        try
        {
            var address = new Uri((await process.StandardOutput.ReadLineAsync(Token))!);
            Assert.Equal(
                IPAddress.Loopback,
                Assert.Single(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(), end => end.Port == address.Port).Address
            );
            using var page = await client.GetAsync(address, Token);
            Assert.DoesNotContain(
                "unsafe",
                page.EnsureSuccessStatusCode().Headers.GetValues("Content-Security-Policy").Single(),
                StringComparison.Ordinal
            );
            var second = scratch.Hazmeta("open", "--no-browser", "--port", Invariant($"{address.Port}"));
            Assert.Equal((2, true), (second.ExitCode, second.Errors.Contains("is in use", StringComparison.Ordinal)));
        }
        finally
        {
            process.Kill();
        }
    }

    [Fact]
    public void Without_its_runtime_only_the_page_is_refused()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It copies Linux's layout of .NET.");
        string runtime = System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory();
        scratch
            .Run(
                "sh",
                [
                    "-ec",
                    """mkdir -p shared/Microsoft.NETCore.App; cp -R "$0" shared/Microsoft.NETCore.App; cp -RL "$0/../../../host" "$0/../../../dotnet" .""",
                    runtime,
                ]
            )
            .Succeeded();
        scratch.Run(scratch["dotnet"], [Scratch.Tool, "check", "--example", "oncology"]).Succeeded();
        Assert.Contains(
            "needs the ASP.NET Core",
            scratch.Run(scratch["dotnet"], [Scratch.Tool, "open", "--no-browser", "--port", "0"]).Errors,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("/", null, null, 403)]
    [InlineData("/start", null, null, 403)]
    [InlineData("start", "Host", "foreign.test", 403)]
    [InlineData("start", "Host", "127.0.0.1:1", 403)]
    [InlineData("start", "Origin", "http://127.0.0.1:1", 403)]
    [InlineData("start", "Origin", "null", 403)]
    [InlineData("files/..%2Fhazmeta.dll", null, null, 404)]
    [InlineData("hazmeta.runtimeconfig.json", null, null, 404)]
    [InlineData("start", null, null, 200)]
    public async Task Only_the_page_is_answered(string path, string? header, string? value, int status)
    {
        await using var server = await Server.Start(new(), 0);
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(server.Address, path));
        request.Headers.Add(header ?? "Accept", value ?? "*/*");
        Assert.Equal(status, (int)(await client.SendAsync(request, Token)).StatusCode);
    }

    [Fact]
    public async Task A_body_that_is_too_large_or_unreadable_is_refused_with_its_cause()
    {
        await using var server = await Server.Start(new(), 0);
        using var large = new HttpRequestMessage(HttpMethod.Post, new Uri(server.Address, "files"))
        {
            Content = new ByteArrayContent(new byte[100_000_001]),
            Headers = { ExpectContinue = true },
        };
        Assert.Contains("100 MB", await (await client.SendAsync(large, Token)).Content.ReadAsStringAsync(Token), StringComparison.Ordinal);
        foreach (
            string body in (string[])
                [
                    "",
                    "null",
                    "{}",
                    """{"source":"","name":"","corrections":[null],"options":{}}""",
                    """{"source":"","name":"","corrections":[],"options":{"seed":[null]}}""",
                ]
        )
        {
            Assert.Equal(
                HttpStatusCode.BadRequest,
                (await client.PostAsync(new Uri(server.Address, "run"), new StringContent(body), Token)).StatusCode
            );
        }
    }

    [Fact]
    public async Task The_full_answer_follows_a_quick_one_and_is_the_fit_s()
    {
        await using var server = await Server.Start(RunSettings.From([new("example", ["oncology"]), new("margin", ["1.3"])]), 0);
        var answers = await Run(server, await Given(server));
        Assert.Equal([true, false], answers.Select(answer => answer.IsQuick));
        Assert.Equal(
            $"{Fit(Oncology, new() { Anchor = Anchor.Treatment }).HazardRatio}, if the hazard is constant",
            answers[1].Figures!.Ratio
        );
        Assert.Contains(
            """hazmeta::hm_fit("data/oncology.csv", anchor = "treatment", margin = "1.3", time_unit = "months")""",
            WebUtility.HtmlDecode(answers[1].Html),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(" style=", answers[1].Html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Work_is_bounded_and_an_abandoned_analysis_frees_its_place()
    {
        await using var server = await Server.Start(RunSettings.From([new("example", ["oncology"]), new("threads", ["1"])]), 0);
        var request = await Given(server);
        var endless = request with
        {
            View = "sensitivity",
            Options = new()
            {
                ["draws"] = ["100000"],
                ["vary"] = ["frailty=" + string.Join(';', Enumerable.Range(1, 90).Select(i => Invariant($"{i / 100.0}")))],
            },
        };
        using (var abandon = new CancellationTokenSource())
        {
            Task<HttpResponseMessage>[] asked =
            [
                .. Enumerable
                    .Range(0, 19)
                    .Select(_ => client.PostAsJsonAsync(new Uri(server.Address, "run"), endless, Messages.Default.Request, abandon.Token)),
            ];
            Assert.Equal(HttpStatusCode.TooManyRequests, (await await Task.WhenAny(asked)).StatusCode);
            await abandon.CancelAsync();
        }

        List<Update> answers;
        while (
            (answers = await Run(server, request)) is [{ Problems: [var busy] }]
            && busy.Text.StartsWith("Too many", StringComparison.Ordinal)
        )
        {
            await Task.Delay(50, Token);
        }

        Assert.NotNull(answers[^1].Figures);
    }

    [Fact]
    public async Task A_folder_of_records_is_screened_and_its_download_gives_the_same_by_its_settings()
    {
        Directory.CreateDirectory(scratch["records"]);
        scratch.Write(
            "records/1.json",
            new Study("NCT1", "Placebo", "Zentamab") { Other = [("Nausea", [3, 40]), ("Cough", [9, 8])] }.Json()
        );
        scratch.Write(
            "records/2.json",
            new Study("NCT2", "Placebo", "Zentamab") { Other = [("Nausea", [2, 30]), ("Cough", [7, 8])] }.Json()
        );
        await using var server = await Server.Start(
            RunSettings.From([new("data", [scratch["records"]]), new("treatment", ["zentamab"])]),
            0
        );
        var request = await Given(server) with { View = "screen" };
        Assert.Contains("Nausea (non-serious)", Assert.Single(await Run(server, request)).Flagged!);
        ZipFile.ExtractToDirectory(new MemoryStream(await Post(server, "report.zip", request)), scratch["out"]);
        Assert.Equal(
            File.ReadAllText(scratch["out/result.json"]),
            scratch.Hazmeta("screen", "--settings", "out/settings.toml", "--format", "json").Succeeded().Output
        );
        Assert.Contains("No other analysis was pinned", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
        Assert.Equal(
            Table(File.ReadAllBytes(scratch["out/data/records.zip"]), new() { Treatment = ["zentamab"] }).Outcomes.Count,
            Table(await Post(server, "import", request)).Outcomes.Count
        );
    }

    public void Dispose()
    {
        client.Dispose();
        scratch.Dispose();
    }

    private async Task<Request> Given(Server server)
    {
        var given = (await client.GetFromJsonAsync(new Uri(server.Address, "start"), Messages.Default.Start, Token))!.Given!;
        return new(given.Source, given.Name, [], given.Options);
    }

    private async Task<byte[]> Post(Server server, string path, Request request) =>
        await (
            await client.PostAsJsonAsync(new Uri(server.Address, path), request, Messages.Default.Request, Token)
        ).Content.ReadAsByteArrayAsync(Token);

    private async Task<List<Update>> Run(Server server, Request request) =>
        [
            .. System
                .Text.Encoding.UTF8.GetString(await Post(server, "run", request))
                .TrimEnd()
                .Split('\n')
                .Select(line => JsonSerializer.Deserialize(line, Messages.Default.Update)!)
                .Where(update => update.Progress is null),
        ];
}
