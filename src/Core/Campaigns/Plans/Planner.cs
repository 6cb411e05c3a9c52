using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Corrections;
using IcePipeline.Campaigns.Selection;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Exports;
using IcePipeline.Pipeline.Date.Checks;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Plans;

/// <summary>A request found sound, with its locations resolved, and its plan and model.</summary>
internal sealed record PlannedCampaign(CampaignRequest Request, Plan Plan, Model Model);

/// <summary>Turns a request into a plan, before any work starts.</summary>
internal static class Planner
{
    private const double MinTransectKm = 0.1;

    /// <exception cref="UnusableInputException">With every fault of the request, one a line.</exception>
    public static PlannedCampaign Make(CampaignRequest request, string storeLocation)
    {
        var faults = new List<string>();
        var inputs = request.Inputs().Select(input => Resolve("The input", input, faults)).Distinct().ToArray();
        request = request with { Input = inputs[0], MoreInputs = inputs.Length > 1 ? inputs[1..] : null, Output = Resolve("--out", request.Output, faults) };
        if (faults.Count == 0)
        {
            faults.AddRange(LocationFaults(inputs, request.Output, Locations.Resolve(storeLocation)));
        }

        if (request.Labels is not null)
        {
            var known = faults.Count;
            request = request with { Labels = Resolve("--labels", request.Labels, faults) };
            if (faults.Count == known && !Locations.IsFolder(request.Labels))
            {
                faults.Add($"--labels {request.Labels}: there is no such folder.");
            }
        }

        if (request.CompareWith is not null)
        {
            var known = faults.Count;
            request = request with { CompareWith = Resolve("--compare-with", request.CompareWith, faults) };
            faults.AddRange(faults.Count == known ? ResultComparer.Faults(request) : []);
        }

        if (request.Threshold is not (null or (> 0 and < 1)))
        {
            faults.Add($"--threshold is {request.Threshold}; it must be above 0 and below 1.");
        }

        if (!(request.TransectKm >= MinTransectKm && double.IsFinite(request.TransectKm)))
        {
            faults.Add($"--transect-km is {request.TransectKm}; it must be a length of at least {MinTransectKm}.");
        }

        request = request with { Firn = FirnPlanner.Resolved(request.Firn, (role, location) => Resolve(role, location, faults)) };
        var firn = FirnPlanner.Make(request.Firn, faults);
        request = request with { Stakes = request.Stakes is null ? null : Resolve("--stakes", request.Stakes, faults) };
        request = request with { Grid = request.Grid with { CompareClimate = request.Grid.CompareClimate is { } climate ? Resolve("--compare-climate", climate, faults) : null } };
        var grid = GridPlanner.Make(request.Grid, faults);
        request = request with { Corrections = request.Corrections is null ? null : Resolve("--corrections", request.Corrections, faults) };
        faults.AddRange(CorrectionIntake.Faults(request));
        var (exports, stakes) = (ExportFormats.Choose(request.Exports, faults), StakeSettings.Of(request, faults));
        if (request.Selection is { Region: { } region })
        {
            request = request with { Selection = request.Selection with { Region = Resolve("--region", region, faults) } };
        }

        var selection = SelectionPlanner.Make(request.Selection, faults);
        var model = FindModel(request.Model, storeLocation, faults);
        if (request.Engine is { } engine and not Engine.Torch && (model?.Card.Network is SegmenterSpec || !Enum.IsDefined(engine)))
        {
            faults.Add($"--engine simd runs edge networks only, and '{request.Model}' is not one. Leave the flag out.");
        }

        if (model is null || faults.Count > 0)
        {
            throw new UnusableInputException(faults);
        }

        var picking = new PickSettings(request.Threshold ?? model.Card.Threshold);
        var plan = new Plan(model.Digest, model.Card.Preparation, picking, new TransectSettings(request.TransectKm))
        {
            Engine = model.Card.Network is null ? null : request.Engine ?? FastestEngine(model),
            Products = ProductPreference.Parse(request.Product) is [_, ..] products ? products : null,
            Selection = selection,
            Firn = firn,
            Grid = grid,
            Exports = exports,
            Stakes = stakes,
        };
        return new PlannedCampaign(request, plan, model);
    }

    /// <summary>A location's one spelling. If it has a fault, that is noted, and what is returned must not be used.</summary>
    public static string Resolve(string role, string location, List<string> faults)
    {
        try
        {
            // An address may hold a secret, so it is not repeated.
            var full = !Locations.IsLocation(location) ? throw new UnusableInputException("it must be a path, or az://CONTAINER/PREFIX.")
                : Locations.IsBlob(location) ? location : Path.GetFullPath(location);
            if (!Locations.MayRead(full))
            {
                throw new UnusableInputException($"{full} is outside the silo's roots, or is a link that leads out of them. 'icepipe serve --root' sets them.");
            }

            // A link to a file keeps its own name, which says what frame it is.
            return File.Exists(full) ? Path.Combine(Locations.Resolve(Path.GetDirectoryName(full)!), Path.GetFileName(full)) : Locations.Resolve(full);
        }
        catch (UnusableInputException fault)
        {
            faults.Add($"{role}: {fault.Message}");
            return "";
        }
    }

    // The build decides, not the devices found, so that a dry run, a schedule and every silo of a cluster plan alike.
    private static Engine FastestEngine(Model model) =>
        model.Card.Network is NetworkSpec && AppContext.GetData("IcePipeline.TorchBackend") is null or "cpu" ? Engine.Simd : Engine.Torch;

    private static IEnumerable<string> LocationFaults(string[] inputs, string output, string store)
    {
        if (InputRoot.Of(inputs) is null)
        {
            yield return "The inputs must all be on one file system, or all in one container.";
        }

        foreach (var input in inputs.Where(input => !Locations.IsFolder(input) && !Locations.IsFile(input)))
        {
            yield return $"{input}: there is no such file or folder.";
        }

        foreach (var (option, folder) in new[] { ("--out", output), ("--store", store) })
        {
            if (!Locations.IsBlob(folder) && NearestExisting(folder) is { } existing && !Directory.Exists(existing))
            {
                yield return $"{option} must be a folder, and {existing} is a file.";
            }
        }

        foreach (var input in inputs.Where(input => Locations.IsWithin(input, Locations.Join(output, ResultFolder.Transects))))
        {
            yield return $"{input} lies where the results would be written. Choose another --out.";
        }

        if (!Locations.MayWrite(output))
        {
            yield return $"--out {output} is under a root that the silo may only read.";
        }

        if (inputs.Contains(store))
        {
            yield return "--store must not be the input folder itself.";
        }
    }

    private static string? NearestExisting(string? path) => path is null || Path.Exists(path) ? path : NearestExisting(Path.GetDirectoryName(path));

    private static Model? FindModel(string name, string storeLocation, List<string> faults)
    {
        try
        {
            return new ModelRegistry(Locations.OpenStore(storeLocation)).ResolveAsync(name).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is UnusableInputException or IOException or UnauthorizedAccessException)
        {
            faults.Add(fault.Message);
            return null;
        }
    }
}
