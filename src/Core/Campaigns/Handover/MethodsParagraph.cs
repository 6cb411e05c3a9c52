using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Outputs.About;
using static System.FormattableString;

namespace IcePipeline.Campaigns.Handover;

/// <summary>Says what one run did, as a paper's methods would. It names only the steps that the run took, and cites only the works behind those.</summary>
internal sealed class MethodsParagraph(CampaignReport report, Plan plan, ModelCard card)
{
    private readonly List<Reference> cited = [];

    public RunAccount Account(string? commandLine)
    {
        var text = string.Join(' ', [.. Tracing(), .. report.Transects.Any(transect => transect.Ice is not null) ? Ice() : Snow(), .. Checks()]);
        return new RunAccount(plan.Method.Results.Subject, commandLine, text, [.. cited.Distinct().OrderBy(reference => reference.InShort, StringComparer.OrdinalIgnoreCase)]);
    }

    private string Cite(params IReadOnlyList<Reference> references)
    {
        cited.AddRange(references);
        return $"({string.Join("; ", references.Select(reference => reference.InShort))})";
    }

    private IEnumerable<string> Tracing()
    {
        var frames = Words.Count(report.Frames.Submitted - report.Frames.Quarantined, report.Simulated ? "simulated radar frame" : "radar frame");
        var length = report.Transects.Any(transect => transect.LengthKm is not null) ? Invariant($" along {report.Transects.Sum(transect => transect.LengthKm):N0} km of track") : "";
        var tracer = card.Network is null ? "a ridge filter that is not trained" : $"the neural network {card.Network} {Cite(plan.Method.Papers)}";
        yield return Invariant($"We processed {frames}{length} with IcePipeline {report.ProgramVersion.Split('+')[0]}.");
        yield return Invariant($"Reflectors were traced by {tracer}, as model {ModelRegistry.Short(plan.ModelDigest)} at a threshold of {plan.Picking.Threshold:0.###}, and joined from frame to frame.");
        if (card.TrainedOnSimulatedOnly)
        {
            yield return "The network was trained on simulated echograms only.";
        }

        if (report.Corrections is { Applied: > 0 } corrections)
        {
            yield return $"We applied {Words.Count(corrections.Applied, "manual correction")} to picks, years or stretches (version {corrections.Version}).";
        }
    }

    private IEnumerable<string> Ice()
    {
        if (report.Transects.Any(transect => transect.Ice?.ThicknessM is not null))
        {
            yield return "Ice thickness follows from the two-way time between the surface and the bed, for a relative permittivity of 3.15 and with no correction for firn.";
        }
    }

    private IEnumerable<string> Snow()
    {
        var firn = plan.Firn;
        if (report.Transects.All(transect => transect.Density.Count == 0))
        {
            yield break;
        }

        var permittivity = Cite(firn.Permittivity == Permittivity.Looyenga ? References.Looyenga : References.Kovacs);
        yield return $"Two-way time became depth and mass through a relation between density and permittivity {permittivity}, with {Density()}.";
        if (report.Transects.All(transect => transect.Accumulation is null))
        {
            yield break;
        }

        yield return "Summers were counted down from the surface by the brightness and spacing of all reflectors in stacks of the echo's power, under the place's mean accumulation as a wide prior.";
        yield return "All rival counts were weighed, and a layer was given its year only where that had a probability of 0.8 or more.";
        if (report.Transects.Any(transect => transect.JoinedWith.Count > 0))
        {
            yield return "Where flights met, their reflectors were matched and counted together.";
        }

        yield return Invariant($"Accumulation is the mass between two dated layers over the time between them, averaged in bins of {firn.BinKm} km.");
        yield return "Its 95% interval combines the errors of the picks, the density and the count.";
        if (report.Grids is [var grid, ..])
        {
            yield return Invariant($"Bins were averaged by year in cells of {grid.CellKm} km ({grid.Projection}), with no interpolation, and errors that they share were not reduced by averaging.");
        }
    }

    private string Density()
    {
        var firn = plan.Firn;
        if (firn.ConstantDensity is { } constant)
        {
            return Invariant($"a constant density of {1000 * constant:0.#} kg/m³");
        }

        var model = firn.HerronLangway is null
            ? $"densities from a firn model with refrozen melt {Cite(References.HerronLangway, References.Reeh)}{Climate()}"
            : $"densities from one profile of dry firn {Cite(References.HerronLangway)}";
        return firn.CoresDigest is null ? model : $"{model}, corrected by measured cores";
    }

    // The built-in climate is known only by place.
    private string Climate()
    {
        var sources = report.Transects.SelectMany(transect => transect.Density).Distinct().ToList();
        (string Name, Reference Work)[] models = [("MAR", References.Mar), ("RACMO", References.Racmo)];
        Reference[] used = [.. models.Where(model => sources.Exists(source => source.Contains(model.Name, StringComparison.Ordinal))).Select(model => model.Work)];
        return plan.Firn.ClimateDigest is not null ? " for each place's climate in a given grid" : used.Length > 0 ? $" for each place's mean climate {Cite(used)}" : "";
    }

    private IEnumerable<string> Checks()
    {
        if (report.Stakes is { Sites: > 0 } stakes)
        {
            yield return Invariant($"The rates were compared with field records at {Words.Count(stakes.Sites, "site")} within {stakes.RadiusKm} km of the track.");
        }

        if (report.ClimateModel is { } model)
        {
            yield return $"The climate model in {Path.GetFileName(model.File)} was compared with the grid over the years that both have, in {Words.Count(model.Cells, "cell")}.";
        }
    }
}
