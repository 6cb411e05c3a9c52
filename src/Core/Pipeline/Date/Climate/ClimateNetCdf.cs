using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.NetCdf;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>Finds accumulation and temperature in the NetCDF files of MAR, RACMO and their like.</summary>
internal static class ClimateNetCdf
{
    private const int BatchValues = 1 << 23;

    private static readonly string[] Accumulations = ["accumulation", "smb", "smbcorr", "smb_rec", "smbgl", "acabf", "acc", "accum", "climatic_mass_balance"];
    private static readonly string[] Temperatures = ["temperature", "ice_surface_temperature", "tskin", "st", "stcorr", "ts", "t2m", "tas", "tt", "air_temperature_at_2m", "air_temperature"];
    private static readonly string[] Masks = ["mask", "msk", "icemask", "ice_mask", "mask2d"];

    public static ClimateGrid Read(NetCdfFile file)
    {
        var maps = file with { Variables = [.. file.Variables.Where(variable => variable.Shape.Length >= 2)] };
        var accumulation = maps.Find(Accumulations)
            ?? maps.Variables.FirstOrDefault(variable => variable.Text("standard_name")?.Contains("mass_balance", StringComparison.Ordinal) == true)
            ?? throw new UnusableInputException($"it has no map named smb or accumulation. Its variables are {InputFile.List(file.Variables.Select(variable => variable.Name))}.");
        var nodes = InputLimits.Check($"the number of cells of {accumulation.Name}", (long)accumulation.Shape[^2] * accumulation.Shape[^1], InputLimits.VariableLength);
        if (accumulation.Shape.Contains(0))
        {
            throw new UnusableInputException($"{accumulation.Name} holds no values.");
        }

        var (latitudes, longitudes) = GridPlaces.Of(file, accumulation);
        var alike = maps with { Variables = [.. maps.Variables.Where(variable => variable.Dimensions.AsSpan(^2).SequenceEqual(accumulation.Dimensions.AsSpan(^2)) && !variable.Shape.Contains(0))] };
        if (alike.Find(Masks) is { } mask)
        {
            // Models write zero, not a missing value, where they have no ice.
            latitudes = [.. latitudes.Zip(Maps(mask, nodes).First(), (latitude, ice) => ice > 0 ? latitude : double.NaN)];
        }

        var temperature = alike.Find(Temperatures);
        return new ClimateGrid(
            new GridNodes(latitudes, longitudes),
            InMetresPerYear(accumulation, TimeSteps.Of(file, accumulation), nodes),
            temperature is null ? null : new ClimateSeries(temperature.Name, null, Maps(temperature, nodes).Select(map => Array.ConvertAll(map, ClimateUnits.Celsius))));
    }

    private static ClimateSeries InMetresPerYear(NetCdfVariable variable, TimeStep[]? steps, int nodes)
    {
        var units = variable.Text("units") ?? "";
        double Factor(TimeStep? step) => ClimateUnits.MetresPerYear(units, step) ?? throw new UnusableInputException(
            $"the units of {variable.Name} are '{InputFile.List([units])}'. They must be mm w.e., m w.e. or kg m-2, alone or by year, month, day or second.");
        double[] factors = steps is null ? [Factor(null)] : Array.ConvertAll(steps, step => Factor(step));
        return new ClimateSeries(variable.Name, steps, Maps(variable, nodes).Zip(factors, (map, factor) => Array.ConvertAll(map, value => factor * value)));
    }

    /// <summary>One for each index of the first dimension. Of a further one, such as MAR's sectors, the first is taken: it is the ice.</summary>
    private static IEnumerable<double[]> Maps(NetCdfVariable variable, int nodes)
    {
        if (variable.Shape.Length == 2)
        {
            return [variable.Read()];
        }

        var batches = Enumerable.Range(0, variable.Shape[0]).Chunk((int)Math.Max(1, BatchValues / variable.SlabLength));
        return batches.SelectMany(batch => variable.Read(batch[0], batch.Length).Chunk((int)variable.SlabLength).Select(slab => slab[..nodes]));
    }
}
