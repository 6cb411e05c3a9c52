using System.CommandLine;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs.Exports;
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

        var model = new Option<string?>("--model") { Description = "A model's name, digest or file. [default: the task's shipped one]", HelpName = "MODEL" };
        return new Verb("demo", "Simulate a 250 km segment and trace it.", "icepipe demo --out my-demo")
            {
                output, TaskFlag.Option, model, RunCommand.ReplaceOption, LocalCampaigns.StoreOption,
            }
            .Does(async call =>
            {
                var campaigns = LocalCampaigns.For(call);

                // The frames do not exist yet, so the rest of the request is checked with an input that does.
                var request = new CampaignRequest(AppContext.BaseDirectory, call.Get(output)) { Model = call.Get(model) ?? TaskFlag.Read(call).ShippedModel };
                if (Locations.IsBlob(request.Output))
                {
                    throw new UnusableInputException("The demo's --out must be a path on this machine.");
                }

                var planned = Planner.Make(request, campaigns.Store.Location);
                var method = planned.Plan.Method;
                if (call.Get(TaskFlag.Option) is not null && TaskFlag.Read(call) != method)
                {
                    throw new UnusableInputException($"The model '{request.Model}' is for --task {method.Name}.");
                }

                ForegroundRun.RequireWritable(planned.Request.Output);

                var folder = Path.Combine(request.Output, "simulated");
                await call.Notes.WriteLineAsync("The demo traces a simulated segment; none of it is measured.");
                using (var bar = call.Progress())
                {
                    await Task.Run(() => method.Simulator.Write(folder, method.Simulator.Demo, new DirectProgress<int>(done => bar.Report("Simulating", done, method.Simulator.Demo.Frames)), call.Cancellation));
                }

                var stakes = Path.Combine(folder, "truth", "accumulation.csv");
                request = request with { Input = Path.Combine(folder, "frames"), Exports = ExportFormats.Names, Replace = call.Get(RunCommand.ReplaceOption), CommandLine = call.CommandText };
                return await new ForegroundRun(call, campaigns, startSilo).RunAsync(File.Exists(stakes) ? request with { Stakes = stakes, StakeRadiusKm = 1 } : request);
            });
    }
}
