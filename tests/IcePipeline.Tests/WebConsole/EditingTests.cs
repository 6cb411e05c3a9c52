using System.Globalization;
using System.Text.RegularExpressions;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Storage.Files;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IcePipeline.Tests.WebConsole;

/// <summary>Correcting a transect in a real browser. The frames are drawn with a layer every 9.45 ns, and flown in the spring of 2012.</summary>
public sealed partial class EditingTests(ServedBench served) : IClassFixture<ServedBench>
{
    private const string Transect = "20120301_01_t01";
    private const double SpacingNs = 9.45, BottomNs = 80;

    [ChromiumFact]
    public Task In_Chromium_corrections_are_made_undone_reviewed_and_kept_over_a_restart() => EditAsync("chromium");

    [FirefoxFact]
    public Task In_Firefox_corrections_are_made_undone_reviewed_and_kept_over_a_restart() => EditAsync("firefox");

    [GeneratedRegex(@"Review 1 of \d+")]
    private static partial Regex FirstReview();

    private async Task EditAsync(string name)
    {
        // The second segment has too few layers to be dated, and so is listed for review.
        var bench = served.Bench;
        new DrawnFrames(Count: 4, SegmentFrames: 4, Traces: 80, Bins: 400).WriteTo(new LocalTree(bench[$"in/{name}"]));
        bench.WithFrames(1, under: name, bins: 110);
        var campaign = await served.RunAsync(name, $"{name}-out");
        await using var browser = await Browser.OpenAsync(served.Address, firefox: name == "firefox");
        var (page, viewer) = (browser.Page, $"{served.Address}/#/{campaign}/transects/{Transect}?top=0&bottom={BottomNs}");
        var (status, layers) = (page.GetByRole(AriaRole.Status, new() { Name = "Editing" }), page.Locator(".layers label"));
        async Task ClickAsync(double along, double layer)
        {
            var plot = (await page.Locator(".u-over").BoundingBoxAsync())!;
            await page.Mouse.ClickAsync(plot.X + (float)(along * plot.Width), plot.Y + (float)(layer * SpacingNs / BottomNs * plot.Height));
        }

        // With the pointer: the second layer is a crust, so the third is a year younger. Undo takes that back.
        await page.GotoAsync(viewer);
        await Expect(layers.Nth(3)).ToContainTextAsync("2009");
        await browser.Button("Crust").ClickAsync();
        await ClickAsync(0.5, layer: 2);
        await Expect(status).ToContainTextAsync("Kept: Crust");
        await Expect(layers.Nth(2)).Not.ToContainTextAsync("20");
        await browser.Button("Undo").ClickAsync();
        await Expect(layers.Nth(2)).ToContainTextAsync("2010");

        // A deleted layer is drawn again, four bins too deep, and snaps to its echo.
        var traced = await layers.CountAsync();
        await browser.Button("Delete").ClickAsync();
        await ClickAsync(0.5, layer: 3);
        await Expect(layers).ToHaveCountAsync(traced - 1);
        await browser.Button("Draw layer").ClickAsync();
        await ClickAsync(0.02, layer: 3.09);
        await ClickAsync(0.98, layer: 3.09);
        await browser.Button("Finish line").ClickAsync();
        await Expect(layers).ToHaveCountAsync(traced);

        // With the keyboard: the layer under the cursor is given a year.
        await page.Keyboard.PressAsync("Escape");
        await ClickAsync(0.5, layer: 3);
        await Expect(page.GetByRole(AriaRole.Status, new() { Name = "Reading" })).ToContainTextAsync("drawn by a person");
        await page.Keyboard.PressAsync("y");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByLabel("The summer of")).ToBeFocusedAsync();
        await page.Keyboard.TypeAsync("2008\n");
        await Expect(layers.Nth(3)).ToContainTextAsync("2008");

        // That year leaves a summer unseen, so this transect comes first in the review. The undated one is rejected.
        await page.GotoAsync($"{served.Address}/#/{campaign}");
        await browser.Link("Start reviewing").ClickAsync();
        await Expect(page.GetByText(FirstReview())).ToBeVisibleAsync();
        Assert.Contains(Transect, page.Url, StringComparison.Ordinal);
        await browser.Button("Next").ClickAsync();
        await Expect(page.GetByText("Review 2 of 2: undated")).ToBeVisibleAsync();
        await page.RunAndWaitForResponseAsync(() => browser.Button("Reject").ClickAsync(), response => response.Ok && response.Url.EndsWith("/corrections", StringComparison.Ordinal));
        Assert.Empty(browser.Complaints);

        await page.GotoAsync("about:blank");
        await served.RestartAsync();
        await page.GotoAsync(viewer);
        await Expect(layers.Nth(3)).ToContainTextAsync("2008");
        await page.GotoAsync($"{served.Address}/#/{campaign}");
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = "Rejected", Exact = true }).First).ToBeVisibleAsync();
        await browser.Button("Update the files").ClickAsync();
        await Expect(browser.Button("Update the files")).ToHaveCountAsync(0);

        List<Dictionary<string, string>> Picks(string transect) => File.ReadAllLines(bench[$"in/{name}-out/transects/{transect}/layers.csv"]) is [var header, .. var rows]
            ? [.. rows.Select(row => header.Split(',').Zip(row.Split(',')).ToDictionary())]
            : [];
        var drawn = Picks(Transect).FindAll(pick => pick["pick_source"] == "person");
        Assert.InRange(drawn.Count, 300, 320);
        Assert.All(drawn, pick => Assert.Equal(("2008", "157"), (pick["year"], $"{double.Parse(pick["bin"], CultureInfo.InvariantCulture):F0}")));
        Assert.Contains(Picks($"{Bench.Segment}_t01"), pick => pick["review"] == "rejected");
    }
}
