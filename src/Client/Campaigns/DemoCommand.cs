using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Exports.Formats;
using IcePipeline.Plans;
using IcePipeline.Simulation;
using IcePipeline.Storage;

namespace IcePipeline.Client.Campaigns;

internal static class DemoCommand
{
    public static Verb Create(StartSilo startSilo)
    {
        var output = new Option<string>("--out")
        {
            Description = "The result folder. The simulated frames and their labels go in its folder 'simulated'.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "icepipe-demo",
        };

        return new Verb("demo", "Simulate a 250 km segment and trace it.", "icepipe demo --out my-demo") { output, RunCommand.ModelOption, LocalCampaigns.StoreOption }
            .Does(async call =>
            {
                var (campaigns, settings) = (LocalCampaigns.For(call), SimulationSettings.Demo);

                // The frames do not exist yet, so the rest of the request is checked with an input that does.
                var request = new CampaignRequest(AppContext.BaseDirectory, call.Get(output)) { Model = call.Get(RunCommand.ModelOption) };
                if (Locations.IsBlob(request.Output))
                {
                    throw new UnusableInputException("The demo's --out must be a path on this machine.");
                }

                Foreground.RequireWritable(Planner.Make(request, campaigns.Store.Location).Request.Output);

                var folder = Path.Combine(request.Output, "simulated");
                await call.Notes.WriteLineAsync("The demo traces a simulated segment; none of it is measured.");
                using (var bar = call.Progress())
                {
                    await Task.Run(() => SimulatedCampaign.Write(folder, settings, new Simulating(bar, settings.Frames), call.Cancellation));
                }

                return await new Foreground(call, campaigns, startSilo).RunAsync(request with
                {
                    Input = Path.Combine(folder, "frames"),
                    Exports = ExportFormats.Names,
                    Stakes = Path.Combine(folder, "truth", "accumulation.csv"),
                    StakeRadiusKm = 1,
                });
            });
    }

    private sealed class Simulating(ProgressBar bar, int frames) : IProgress<int>
    {
        public void Report(int value) => bar.Report("Simulating", value, frames);
    }
}
