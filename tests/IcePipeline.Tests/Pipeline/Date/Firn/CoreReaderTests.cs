using System.Text;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Tests.Pipeline.Date.Firn;

public sealed class CoreReaderTests
{
    [SharedFact]
    public void The_Summit_core_holds_its_known_mass_and_the_gaps_of_another_are_passed_over()
    {
        var notes = new List<string>();
        DensityCore Shared(string name) => Assert.Single(CoreReader.Read(File.ReadAllBytes(Repository.Shared("density", name)).AsTable(name), null, notes));

        var scale = new DensityField(new FirnSettings(), [Shared("summit-2015-core25.csv")]).At(72.58, -38.46)!.Scale;
        var seconds = 2 * (4.5 + 0.845 * 1.539) / 299_792_458;

        Assert.Equal(4.5, scale.DepthMetres(seconds), 0.002);
        Assert.Equal(1.539, scale.MassMetres(seconds), 0.002);
        Assert.Contains("centimetres", Assert.Single(notes));
        var gappy = Shared("kan-u-2013-core1.csv");
        Assert.Equal((19.12, 1912 - 38), (Math.Round(gappy.BottomMetres, 6), gappy.Densities.Length));
    }

    [Theory]
    [InlineData("depth,density\n0.5,310\n2.5,400\n")]
    [InlineData("\uFEFFDepth (cm);Density (kg/m³)\r\n50;310\r\n250;400\r\n\r\n;\r\n")]
    [InlineData("Core 25, Summit\n\nDepth [m];Density [g/cm3]\n0,5;0,31\n2,5;0,40")]
    [InlineData("# depth_m density\n  0.5   310.0\n  2.5   400.0\n")]
    [InlineData("rho\tnote\tdepth\n(kg/m3)\t\t(cm)\n400\tice lens\t250\n310\t\t50\n")]
    [InlineData("\"start_depth\",\"stop_depth\",\"density\"\n\"0\",\"1\",\"310\"\n1,2,NaN\n2,3,400\n")]
    [InlineData("profile_key,start_depth,stop_depth,midpoint,density\n7,0,1,-9999,0.31\n7,-9999,-9999,2.5,0.4\n")]
    [InlineData("core,lat,lon,depth_m,density\nDye 2,66.5,-46.3,0.5,310\nDYE2.,66.5,-46.3,2.5,400\n")]
    [InlineData("core,lat,lon,depth_m,density\nDye 2,66.5,-46.3,0.5,310\n,,,2.5,400\n")]
    [InlineData("core,lat,lon,depth_m,density\nDye 2,n/a,-46.3,0.5,310\n,66.5,-46.3,2.5,400\n")]
    [InlineData("depth_m,density\n0.5,310\n-----,-----\ndepth_m,density\n2.5,400\nMean:,355\n\u001a")]
    [InlineData("depth density\n0,5 310\n2,5 400\n")]
    [InlineData("-0.5|310\r-2.5|400")]
    [InlineData("50;310;snow;0\n250;400;firn;0\n")]
    [InlineData("depth_m,density_error,density_kg_m3\n0.5,15,310\n2.5,18,400\n")]
    [InlineData("depth_error,depth_m,density_std,density\n0.1,0.5,15,310\n0.1,2.5,18,400\n")]
    [InlineData("depth_m,density_kg_m3\nm,kg/m3\n0.5,310\n2.5,400\n")]
    [InlineData("depth (m w.e.),depth (m),density\n0.15,0.5,310\n0.9,2.5,400\n")]
    [InlineData("depth;depth;density\nm w.e.;mm;g cm-3\n0,15;500;0,31\n0,9;2500;0,4\n")]
    [InlineData("depth_ft,density\n1.6404199475,310\n8.2020997375,400\n")]
    [InlineData("Depth and density of a core\nDepth (cm)  Density (kg m-3)\n50 310\n250 400\n")]
    [InlineData("Core,25\nLatitude,72.5\n\nDepth in m,Density in kg/m3\n0.5,310\n2.5,400\n")]
    [InlineData("Depth ice/snow [m]\tDensity ice [kg/m**3]\n0.5\t310\n2.5\t400\n")]
    public void Every_spelling_gives_the_same_core(string text)
    {
        foreach (var bytes in new[] { Encoding.UTF8.GetBytes(text), [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.TrimStart('\uFEFF'))] })
        {
            var core = Assert.Single(CoreReader.Read(bytes.AsTable("core.csv"), null, []));
            Assert.Equal([0.5, 2.5, 0.31, 0.4], core.DepthsMetres.Concat(core.Densities).Select(value => Math.Round(value, 9)));
        }
    }

    [Fact]
    public void A_SUMup_table_is_divided_into_its_profiles()
    {
        var cores = CoreReader.Read("profile_key,timestamp,latitude,longitude,midpoint,density\n1,2015-05-28,72.6,-38.5,1,330\n2,2013-04-28,67,-47,1,450\n1,2015-05-28,72.6,-38.5,2,350\n".AsTable("sumup.csv"), null, []);

        Assert.Equal([(72.6, -38.5, 2), (67, -47, 1)], cores.Select(core => (core.Latitude, core.Longitude, core.Densities.Length)));
    }

    [Fact]
    public void A_name_and_place_on_a_cores_first_row_hold_for_the_rows_below()
    {
        var cores = CoreReader.Read("core,lat,lon,depth_m,density\nA,72.6,-38.5,1,330\n,,,2,350\n,,,3,370\nB,67,-47,1,450\n,,,2,500\n,66,-46,1,400\n".AsTable("cores.csv"), null, []);

        Assert.Equal([(72.6, -38.5, 3), (67, -47, 2), (66, -46, 1)], cores.Select(core => (core.Latitude, core.Longitude, core.Densities.Length)));
    }

    [Fact]
    public void A_core_that_begins_at_depth_is_noted()
    {
        var notes = new List<string>();

        var core = Assert.Single(CoreReader.Read("depth_m,density\n14,600\n20,660\n".AsTable("core.csv"), null, notes));

        Assert.Equal(0.63, core.DensityAt(17), 1e-9);
        Assert.Contains("begins 14 m down", Assert.Single(notes));
    }

    [Theory]
    [InlineData("profile,lat,lon,depth_m,density\n1,-9999,-9999,1,0.6\n2,72,-38,1,350\n2,72,-38,5,400\n", "cores.csv, profile 1")]
    [InlineData("lat,lon,depth_m,density\n72,-38,1,350\n72,-38,5,400\n-9999,-9999,2,600\n", "cores.csv")]
    public void A_core_with_no_position_is_named_and_the_others_are_used(string table, string leftOut)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["cores.csv"], table);
        var (options, notes) = (new FirnOptions { Cores = [folder["cores.csv"]] }, new List<string>());

        var scale = FirnPlanner.Field(options, FirnPlanner.Make(options, notes), notes).At(72, -38)!.Scale;

        Assert.Equal(0.35 + 4 * 0.375, scale.MassMetres(scale.SecondsAt(5)), 1e-3);
        Assert.Equal($"Density cores with no position are left out: {leftOut}.", Assert.Single(notes));
    }

    [Theory]
    [InlineData("10,400\n45,600\n", "--depth-unit")]
    [InlineData("depth,density\n1,300\n2,soft\n", "core.csv, line 3: 'soft' is not a number")]
    [InlineData("depth,temperature\n1,-20\n", "needs a column named density")]
    [InlineData("300,1000\n350,2000\n400,3000\n", "not those of snow or ice")]
    [InlineData("Dear all", "not a table")]
    [InlineData("depth_m,density,rho\n1,300,320\n", "several columns could be density: density, rho")]
    [InlineData("depth_m,density\ncm,kg/m3\n1,300\n", "depth_m has another unit below it, cm")]
    [InlineData("depth (m w.e.),density\n1,300\n", "It has depth (m w.e.), density")]
    [InlineData("depth,density\nfathoms,kg/m3\n1,300\n", "It has depth fathoms, density kg/m3")]
    [InlineData("depth_m,density_error\n1,30\n", "It has depth_m, density_error")]
    [InlineData("top_cm,bottom_m,density\n0,1,300\n", "different units")]
    public void What_cannot_be_read_surely_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UnusableInputException>(() => CoreReader.Read(Encoding.UTF8.GetBytes(text).AsTable("core.csv"), null, [])).Message);

    [Fact]
    public void Any_text_gives_cores_or_a_clear_error()
    {
        var (random, letters) = (new Random(1), "depth density,;\t\n\n\"#-.0123456789e");
        var outcomes = Enumerable.Range(0, 1500).Select(_ =>
        {
            var text = "depth,density\n0.5,310\n1.5,350\n2.5,400\n".ToCharArray();
            Enumerable.Range(0, random.Next(1, 12)).ToList().ForEach(_ => text[random.Next(text.Length)] = letters[random.Next(letters.Length)]);
            return Record.Exception(() => CoreReader.Read(Encoding.UTF8.GetBytes(text).AsTable("core.csv"), null, []));
        }).ToArray();

        Assert.Contains(null, outcomes);
        Assert.All(outcomes.OfType<Exception>(), fault => Assert.StartsWith("core.csv", Assert.IsType<UnusableInputException>(fault).Message));
    }
}
