using System.Net;
using System.Net.Http.Json;
using IcePipeline.Campaigns.GarbageCollection;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IcePipeline.Tests.WebConsole;

/// <summary>What the console says when work stops. Shutting gc's gate keeps a campaign running for as long as a test needs.</summary>
public sealed partial class BrowserTests
{
    private ILocator State => page.GetByRole(AriaRole.Status);

    [ChromiumFact]
    public async Task A_store_that_is_away_shows_everywhere_as_held_up_and_cancel_and_a_double_click_on_resume_are_obeyed()
    {
        var store = new FolderStore(bench.Store);
        var gate = await DeletionLock.TryAcquireAsync(store, default);
        bench.Put("held/frame.mat", FrameWriter.Write(Bench.Frame(7), "mat5"));
        var request = new { input = bench["in/held"], output = bench["in/held-out"], model = "classical" };
        var campaign = (await ServedBench.ExpectAsync(HttpStatusCode.Accepted, served.Http.PostAsJsonAsync("campaigns", request))).GetProperty("campaign").GetString();
        var (address, cause) = ($"{served.Address}/#/campaigns/{campaign}", $"The store {bench.Store} cannot be reached");
        await page.GotoAsync(address);
        await Expect(State).ToHaveTextAsync("Listing");

        Directory.Move(bench.Store, bench["away"]);
        try
        {
            await Expect(State).ToHaveTextAsync("Held up");
            await Expect(page.GetByText(cause)).ToBeVisibleAsync();
            foreach (var section in new[] { "Campaigns", "Cluster" })
            {
                await page.Locator("header").GetByRole(AriaRole.Link, new() { Name = section, Exact = true }).ClickAsync();
                await Expect(page.GetByRole(AriaRole.Cell, new() { Name = "Held up", Exact = true })).ToBeVisibleAsync();
                await Expect(page.GetByText(cause)).ToBeVisibleAsync();
            }

            await Link("Metrics").ClickAsync();
            await Expect(page.GetByText("1 running, 1 held up")).ToBeVisibleAsync();
            Assert.Equal(HttpStatusCode.ServiceUnavailable, await served.Silo.ProbeAsync("ready"));
            Assert.Contains("held up", (await Icepipe.RunAsync("status", "--cluster", served.Silo.Gateway)).Output);
            Assert.Contains(cause, (await Icepipe.RunAsync("status", request.output, "--cluster", served.Silo.Gateway)).Output);
            Assert.Contains("held up", (await Icepipe.RunAsync("status", request.output, "--store", bench.Store)).Error);

            await page.GotoAsync(address);
            await Button("Cancel").ClickAsync();
            await Expect(State).ToHaveTextAsync("Cancelled");
        }
        finally
        {
            Directory.Move(bench["away"], bench.Store);
        }

        await served.Silo.ReadyAsync();
        await page.ReloadAsync();

        // The second click lands after Cancel has taken Resume's place.
        await Button("Resume").ClickAsync();
        await Button("Cancel").HoverAsync();
        await page.Mouse.DownAsync(new() { ClickCount = 2 });
        await page.Mouse.UpAsync(new() { ClickCount = 2 });
        await Expect(Button("Cancel")).ToBeEnabledAsync();
        await DeletionLock.ReleaseAsync(store, gate!);
        Assert.Equal("finished", (await served.EndAsync($"campaigns/{campaign}")).GetProperty("phase").GetString());
    }

    [ChromiumFact]
    public async Task That_the_silo_does_not_answer_is_taken_back_when_it_answers()
    {
        bench.Put("silent/frame.mat", FrameWriter.Write(Bench.Frame(8), "mat5"));
        await page.GotoAsync($"{served.Address}/#/{await served.RunAsync("silent", "silent-out")}");
        await Expect(State).ToHaveTextAsync("Finished");
        var complaint = page.GetByText("The silo does not answer");

        // After an order, and after opening a page.
        foreach (var control in new[] { Button("Retry"), Link("Models") })
        {
            await page.Context.SetOfflineAsync(true);
            await control.ClickAsync();
            await Expect(complaint.First).ToBeVisibleAsync();
            await page.Context.SetOfflineAsync(false);
            await Expect(complaint).ToHaveCountAsync(0);
        }

        await Expect(page.GetByText("classical ridge filter").First).ToBeVisibleAsync();
    }
}
