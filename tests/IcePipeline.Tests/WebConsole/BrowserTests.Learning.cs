using System.Net;
using System.Net.Http.Json;
using IcePipeline.Pipeline.Read;
using static Microsoft.Playwright.Assertions;

namespace IcePipeline.Tests.WebConsole;

public sealed partial class BrowserTests
{
    [ChromiumFact]
    public async Task A_model_is_fine_tuned_on_the_checked_frames_of_two_inputs_and_is_compared_promoted_and_used()
    {
        // The first input alone has too few frames to hold any out.
        string[] segments = ["20120330_01", "20120330_02", "20120330_03"], inputs = [bench["in/learn-a"], bench["in/learn-b"]];
        foreach (var (index, segment) in segments.Index())
        {
            var frame = Bench.Frame(1 + index) with { Recording = new Recording(null, segment, "snow") };
            bench.Put(Path.Combine(inputs[Math.Min(index, 1)], FrameWriter.FileName(segment, 1, "mat5")), FrameWriter.Write(frame, "mat5"));
        }

        File.WriteAllLines(bench["in/checked.csv"], segments.Select(segment => $"check,{segment}_001,0,79").Prepend("action,frame,trace,end_trace"));
        var request = new { input = inputs[0], more_inputs = inputs[1..], output = bench["in/learn-out"], corrections = bench["in/checked.csv"], exports = new[] { "none" } };
        var campaign = $"campaigns/{(await ServedBench.ExpectAsync(HttpStatusCode.Accepted, served.Http.PostAsJsonAsync("campaigns", request))).GetProperty("campaign")}";
        await served.EndAsync(campaign);

        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await page.GotoAsync($"{served.Address}/#/{campaign}");
        await Link("Learn from corrections").ClickAsync();
        await page.GetByLabel("Passes over the frames").FillAsync("1");
        await Button("Fine-tune").ClickAsync();
        await Expect(page.GetByText("both models were scored on 1 frame held out")).ToBeVisibleAsync();

        await page.GetByLabel("Name").FillAsync("tuned");
        await Button("Promote").ClickAsync();
        await Expect(Button("Take back “tuned”")).ToBeVisibleAsync();
        await Button("Trace again with it").ClickAsync();
        await Expect(Link("tuned")).ToBeVisibleAsync();

        var learnt = (await served.GetAsync($"{campaign}/learning"))[0];
        var traced = await served.EndAsync(campaign);
        Assert.NotEqual($"{learnt.GetProperty("parent")}", $"{learnt.GetProperty("model")}");
        Assert.Equal(("finished", $"{learnt.GetProperty("model")}"), ($"{traced.GetProperty("phase")}", $"{traced.GetProperty("model").GetProperty("digest")}"));
        Assert.Empty(browser.Complaints);
    }
}
