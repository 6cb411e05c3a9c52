using System.Text.RegularExpressions;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Storage.Files;
using static Microsoft.Playwright.Assertions;

namespace IcePipeline.Tests.WebConsole;

/// <summary>The form, the map and the models.</summary>
public sealed partial class BrowserTests
{
    [ChromiumFact]
    public async Task The_form_names_its_own_fields_and_a_campaign_that_was_refused_for_its_product_can_be_removed()
    {
        bench.WithFrames(1, under: "product/CSARP_qlook");
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await page.GotoAsync($"{served.Address}/#/campaigns/new");
        await page.Locator("[name=input]").FillAsync(bench["in/product"]);
        await page.Locator("[name=output]").FillAsync(bench["in/product-out"]);
        await page.GetByText("Labels, density and more").ClickAsync();
        await page.GetByLabel("Product").FillAsync("deconv");
        await page.GetByLabel("Threshold").FillAsync("1");
        await Button("Start campaign").ClickAsync();
        await Expect(page.GetByText("Threshold is 1; it must be")).ToBeVisibleAsync();
        await Expect(page.Locator("[aria-invalid]")).ToHaveAttributeAsync("name", "threshold");

        await page.GetByLabel("Threshold").FillAsync("");
        await Button("Start campaign").ClickAsync();
        await Expect(State).ToHaveTextAsync("Refused");
        await Expect(page.Locator(".notice").First).ToContainTextAsync("deconv");
        await Button("Remove").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync("Campaigns");
        await Expect(Link("product-out")).ToHaveCountAsync(0);
    }

    [ChromiumFact]
    public async Task The_map_gives_a_bins_own_rate_and_a_cells_and_keeps_its_view_in_the_address()
    {
        new DrawnFrames(Count: 12, SegmentFrames: 12, Traces: 80, Bins: 400, FirstLatitude: 73).WriteTo(new LocalTree(bench["in/mapped"]));
        await page.GotoAsync($"{served.Address}/#/map?campaign={(await served.RunAsync("mapped", "mapped-out")).Split('/')[1]}");
        await Expect(page.GetByText("Click a track to open it.")).ToBeVisibleAsync();
        await page.GetByLabel("Zoom in").ClickAsync();
        await page.WaitForURLAsync(url => url.Contains("zoom=4", StringComparison.Ordinal));
        await page.ReloadAsync();

        // The bins arrive after the track.
        await Wait.UntilAsync(async () =>
        {
            await page.Mouse.MoveAsync(0, 0);
            await page.Locator(".map").HoverAsync();
            return await page.GetByText(BinOnTheMap()).IsVisibleAsync();
        });
        await page.GetByLabel("Colour by").SelectOptionAsync("grid");
        await Expect(page.GetByText("Cells of 5 km.")).ToBeVisibleAsync();
        await page.Locator(".map").ClickAsync();
        await Expect(page.Locator(".map-position")).ToContainTextAsync("m w.e. a year");
        Assert.Contains("zoom=4", page.Url, StringComparison.Ordinal);
        Assert.Empty(browser.Complaints);
    }

    [ChromiumFact]
    public async Task A_model_shows_its_limits_and_is_promoted_and_taken_back()
    {
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await page.GotoAsync($"{served.Address}/#/models");
        await Link("classical").ClickAsync();
        await Expect(page.GetByText("has learnt nothing")).ToBeVisibleAsync();

        await page.GetByLabel("Name").FillAsync("trial");
        await Button("Promote").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync("classical, trial");
        await Button("Take back “trial”").ClickAsync();
        await Expect(page.Locator("h1")).ToHaveTextAsync("classical");
    }

    [GeneratedRegex(@"^0\.\d{3} m w\.e\. a year, \d{4} to 2011 · km [67]\.\d to")]
    private static partial Regex BinOnTheMap();
}
