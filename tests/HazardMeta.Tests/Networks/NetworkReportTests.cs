using HazardMeta.Networks;
using HazardMeta.Reports;

namespace HazardMeta.Tests.Networks;

public sealed class NetworkReportTests : IDisposable
{
    // The texts of each figure that leave it or overlap another, by the browser's own measure.
    private const string Collisions = """
        [...document.querySelectorAll('svg')].filter(svg => /network|league|ranking|forest|splits/.test(svg.ariaLabel)).flatMap(svg => {
          const frame = svg.getBoundingClientRect(), texts = [...svg.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
          const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
          return texts.filter(([, box], i) => box.left < frame.left || box.right > frame.right + 1 || box.top < frame.top || box.bottom > frame.bottom + 1
            || texts.slice(0, i).some(([, other]) => meet(box, other))).map(([text]) => svg.ariaLabel + ': ' + text);
        }).join('|') + '#' + new Set([...document.querySelectorAll('svg')].map(svg => svg.ariaLabel)).size + '#' + document.querySelectorAll('script, img').length
        """;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task With_22_long_names_no_text_of_a_figure_collides()
    {
        string[] names =
        [
            .. Enumerable
                .Range(0, 22)
                .Select(i =>
                    i == 3 ? "<img src=x> =1+1" : $"{(char)('A' + i)}" + string.Concat(Enumerable.Repeat(" extended-release 150 mg", i % 4))
                ),
        ];
        var data = new TrialNetwork(
            Enumerable
                .Range(0, 44)
                .Select(i => new NetworkTrial(
                    Invariant($"{i}"),
                    [new(names[i % 22], new(300, 5 + i % 22)), new(names[(i + 1 + i / 22 * 6) % 22], new(300, 12))]
                ))
        );
        var network = NetworkAnalysis.Fit(data, Quick with { Draws = 500 }, new() { Splits = [$"{names[2]};{names[3]}"] }, null, Token);
        new Report(scratch.Folder, new()).Write(network, Token);
        Assert.Equal(1 + 22 * 21 / 2, File.ReadAllLines(scratch["comparisons.csv"]).Length);

        await using var browser = await Browser.Start();
        var page = await browser.Open(scratch["report.html"], Collisions);
        Assert.Equal("#8#0", page.Value);
        Assert.Empty(page.Errors.Concat(page.Requests));
    }

    [Fact]
    public void The_tool_writes_settings_that_give_the_same_network_again()
    {
        var ran = scratch.Hazmeta(
            "network",
            "--example",
            "network",
            "--reference",
            "Drug A",
            "--split",
            "Drug B;Placebo",
            "--draws",
            "500",
            "--format",
            "json",
            "--out",
            "out"
        );
        Assert.Equal(ran.Succeeded().Output, scratch.Hazmeta("network", "--settings", "out/settings.toml", "--format", "json").Output);
        Assert.Equal(
            System.Text.Json.JsonValueKind.Null,
            ran.Json.GetProperty("treatments").GetProperty("Drug A").GetProperty("hazardRatio").ValueKind
        );
        Assert.Equal("Drug B", ran.Json.GetProperty("splits")[0].GetProperty("treatment").GetString());
        Assert.DoesNotContain("Control arms", ran.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();
}
