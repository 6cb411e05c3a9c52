using System.Globalization;
using System.Text.RegularExpressions;
using System.Web;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage.Files;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IcePipeline.Tests.WebConsole;

/// <summary>The console in a real Chromium, against a real silo. The frames are drawn with a layer every 45 bins of 0.21 ns, and a trace every 14.5 m.</summary>
public sealed partial class BrowserTests(ServedBench served) : IClassFixture<ServedBench>, IAsyncLifetime
{
    private const string Segment = "20120301_01";

    // Only the echogram is grey in the middle of the plot: the lines are coloured, and where there is no data it is blue.
    private const string EchogramIsPainted = """
        () => {
          const canvas = document.querySelector(".echogram canvas");
          const pixels = canvas.getContext("2d").getImageData(canvas.width / 2, 20, 1, canvas.height / 2).data;
          return new Set(pixels.filter((red, at) => at % 4 === 0 && red === pixels[at + 1] && red === pixels[at + 2])).size > 20;
        }
        """;

    private readonly Bench bench = served.Bench;
    private Browser browser = null!;
    private IPage page = null!;

    [ChromiumFact]
    public async Task A_campaign_is_submitted_and_watched_and_a_pick_is_read_in_its_zoomed_transect()
    {
        new DrawnFrames(Count: 12, SegmentFrames: 12, Traces: 80, Bins: 400).WriteTo(new LocalTree(bench["in/flight"]));
        await page.GotoAsync(served.Address);
        await Link("New campaign").ClickAsync();
        await page.Locator("[name=input]").FillAsync(bench["in/flight"]);
        await page.Locator("[name=output]").FillAsync(bench["in/flight-out"]);
        await page.Locator("[name=model]").SelectOptionAsync("classical");
        await Button("Start campaign").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Finished");
        await Expect(page.GetByText("12 computed, 0 reused")).ToBeVisibleAsync();

        await page.RunAndWaitForResponseAsync(() => Link($"{Segment}_t01").ClickAsync(), response => response.Ok && response.Url.Contains("/tiles/", StringComparison.Ordinal));
        var plot = (await page.Locator(".u-over").BoundingBoxAsync())!;
        var whole = await ViewAsync(view => view.To - view.From > 13);
        await page.Mouse.MoveAsync(plot.X + plot.Width / 4, plot.Y + plot.Height / 2);
        await page.Mouse.WheelAsync(0, -1000);
        var zoomed = await ViewAsync(view => view.To - view.From < 4);
        Assert.Equal(whole.From + (whole.To - whole.From) / 4, zoomed.From + (zoomed.To - zoomed.From) / 4, tolerance: 0.05);

        // The second layer at 4 km, which is trace 276 of the segment, in its fourth frame.
        await page.Mouse.MoveAsync(plot.X + plot.Width * (float)((4 - zoomed.From) / (zoomed.To - zoomed.From)), plot.Y + plot.Height * (float)((18.9 - zoomed.Top) / (zoomed.Bottom - zoomed.Top)));
        var reading = page.GetByRole(AriaRole.Status, new() { Name = "Reading" });
        await Expect(reading).ToContainTextAsync(SecondLayerAtFourKm());
        await Expect(reading).ToContainTextAsync($"{Segment}_004");
        await page.WaitForFunctionAsync(EchogramIsPainted);

        // The address alone brings the view back, and the keyboard alone reads it.
        await page.GetByLabel("Layer 1").UncheckAsync();
        await page.WaitForURLAsync(url => url.Contains("hide=1", StringComparison.Ordinal));
        await page.ReloadAsync();
        await Expect(page.GetByLabel("Layer 1")).Not.ToBeCheckedAsync();
        await page.GetByLabel("Echogram", new() { Exact = true }).PressAsync("ArrowDown");
        await Expect(reading).ToContainTextAsync($"{Segment}_004");
        await page.Keyboard.PressAsync("ArrowDown");
        await Expect(reading).ToContainTextAsync("Layer 2");

        await Link("Map").ClickAsync();
        await Expect(page.GetByText("Click a track to open it.")).ToBeVisibleAsync();
        await page.Locator(".map").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync($"{Segment}_t01");
        foreach (var (section, shown) in new[] { ("Models", "classical ridge filter"), ("Schedules", "No schedules"), ("Cluster", "Idle"), ("Metrics", "computed") })
        {
            await Link(section).ClickAsync();
            await Expect(page.GetByText(shown).First).ToBeVisibleAsync();
        }

        Assert.Empty(browser.Complaints);
    }

    [ChromiumFact]
    public async Task A_frame_and_a_folder_named_like_HTML_show_as_text()
    {
        // Windows allows no angle bracket in a name.
        var (open, close) = OperatingSystem.IsWindows() ? ("&lt;", "&gt;") : ("<", ">");
        string Tag(string id) => $"{open}img id={id} src=x onerror=alert(1){close}";
        bench.Put($"names/{Tag("good")}.mat", FrameWriter.Write(Bench.Frame(1, traces: 70), "mat5"));
        bench.Put($"names/{Tag("bad")}.mat", "not a frame"u8.ToArray());
        var campaign = await served.RunAsync("names", Tag("folder"));

        await page.GotoAsync($"{served.Address}/#/{campaign}");
        await Expect(page.Locator("h1")).ToHaveTextAsync(Tag("folder"));
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = $"{Tag("bad")}.mat" })).ToBeVisibleAsync();
        await page.Locator("td a").Last.ClickAsync();
        await page.Locator(".u-over").HoverAsync();
        await Expect(page.GetByRole(AriaRole.Status, new() { Name = "Reading" })).ToContainTextAsync(Tag("good"));

        await Expect(page.Locator("#good, #bad, #folder")).ToHaveCountAsync(0);
        Assert.Empty(browser.Complaints);
    }

    [ChromiumFact]
    public async Task The_form_shows_what_a_campaign_would_lose_and_replaces_it_only_when_told()
    {
        bench.WithFrames(2, under: "first").Put("second/Data_20120330_05_001.mat", FrameWriter.Write(Bench.Frame(7), "mat5"));
        await served.RunAsync("first", "shared-out");

        await page.GotoAsync($"{served.Address}/#/campaigns/new");
        await page.Locator("[name=input]").FillAsync(bench["in/second"]);
        await page.Locator("[name=output]").FillAsync(bench["in/shared-out"]);
        await page.Locator("[name=model]").SelectOptionAsync("classical");
        await Button("Start campaign").ClickAsync();
        await Expect(page.Locator("form").GetByRole(AriaRole.Alert)).ToContainTextAsync("20120330_04: 20120330_04_001, 20120330_04_002");
        Assert.Equal(["20120330_04_t01"], Bench.Tables(bench["in/shared-out"]).Keys);

        await Button("Replace and start").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Finished");
        Assert.Equal(["20120330_05_t01"], Bench.Tables(bench["in/shared-out"]).Keys);
        Assert.Contains("422", Assert.Single(browser.Complaints), StringComparison.Ordinal);
    }

    public async Task InitializeAsync()
    {
        browser = await Browser.OpenAsync(served.Address);
        page = browser.Page;
    }

    public async Task DisposeAsync() => await browser.DisposeAsync();

    [GeneratedRegex(@"Layer 2.*Depth\s*2\.\d\d m.*Year\s*2010.*Confidence\s*[01]\.\d\d.*Below surface\s*1(8\.[89]|9\.0) ns.*Position\s*72\.03[56]\d° N, 40\.0000° W", RegexOptions.Singleline)]
    private static partial Regex SecondLayerAtFourKm();

    private ILocator Link(string name) => browser.Link(name);

    private ILocator Button(string name) => browser.Button(name);

    /// <summary>Waits until the page's address holds such a view.</summary>
    private async Task<View> ViewAsync(Func<View, bool> wanted)
    {
        View Current()
        {
            var query = HttpUtility.ParseQueryString(page.Url.Split('?')[^1]);
            double Number(string name) => double.TryParse(query[name], CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
            return new View(Number("from"), Number("to"), Number("top"), Number("bottom"));
        }

        await Wait.UntilAsync(() => wanted(Current()));
        return Current();
    }

    private sealed record View(double From, double To, double Top, double Bottom);
}
