using System.Net;
using System.Net.Http.Json;
using static IcePipeline.Tests.Support.ServedBench;

namespace IcePipeline.Tests.Api;

public sealed partial class ApiTests
{
    [Fact]
    public async Task Corrections_sent_at_the_same_time_are_all_kept_and_faulty_or_foreign_ones_are_not()
    {
        bench.WithFrames(1, "edited");
        var campaign = await served.RunAsync("edited", "edited-out");
        var route = $"{campaign}/transects/{Transect}/corrections";
        static object Edit(string action, params int[] traces) => new { action, points = traces.Select(trace => new { frame = $"{Bench.Segment}_001", trace, bin = 85 }) };

        var kept = await Task.WhenAll(Enumerable.Range(0, 8).Select(person => ExpectAsync(HttpStatusCode.OK, http.PostAsJsonAsync(route, Edit("check", 10 * person, 10 * person + 5)))));
        await ExpectAsync(HttpStatusCode.NoContent, http.DeleteAsync($"{campaign}/corrections/{kept[3].GetProperty("id")}"));
        await RefusalAsync(HttpStatusCode.NotFound, http.DeleteAsync($"{campaign}/corrections/{kept[3].GetProperty("id")}"));
        await ExpectAsync(HttpStatusCode.NoContent, http.DeleteAsync($"{campaign}/corrections/{kept[4].GetProperty("id")}"));
        await ExpectAsync(HttpStatusCode.NoContent, http.PostAsync($"{campaign}/corrections/{kept[4].GetProperty("id")}/restore", null));
        await RefusalAsync(HttpStatusCode.NotFound, http.PostAsync($"{campaign}/corrections/unknown/restore", null));
        Assert.Contains("no weights", await RefusalAsync(HttpStatusCode.UnprocessableEntity, http.PostAsJsonAsync($"{campaign}/learning", new { })), StringComparison.Ordinal);
        foreach (var faulty in new[] { Edit("crust", 80), Edit("year", 1), Edit("line", 5, 1), Edit("layers", 1), new { action = "crust", points = new object?[] { null } } })
        {
            await RefusalAsync(HttpStatusCode.UnprocessableEntity, http.PostAsJsonAsync(route, faulty));
        }

        using var foreign = new HttpRequestMessage(HttpMethod.Post, route) { Content = JsonContent.Create(Edit("crust", 1)), Headers = { { "Origin", "http://127.0.0.1:1" } } };
        await RefusalAsync(HttpStatusCode.Forbidden, http.SendAsync(foreign));

        var listed = (await served.GetAsync($"{campaign}/transects/{Transect}")).GetProperty("corrections").EnumerateArray();
        Assert.Equal(kept.Where((_, person) => person != 3).Select(each => $"{each.GetProperty("id")}").Order(), listed.Select(each => $"{each.GetProperty("id")}").Order());
        Assert.Equal(7, (await served.GetAsync($"{campaign}/corrections")).GetProperty("pending").GetInt32());
    }
}
