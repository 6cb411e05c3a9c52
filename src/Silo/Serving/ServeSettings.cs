using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;

namespace IcePipeline.Silo.Serving;

/// <summary>What 'serve' was told, by flag or by variable, found sound.</summary>
/// <param name="Lease">How long a silo may be silent before its work passes to others.</param>
internal sealed record ServeSettings(string Store, IPAddress Address, int GatewayPort, int SiloPort, WebSettings Web, string[] Roots, string[] ReadRoots, ClusterTls? Tls, TimeSpan Lease)
{
    private static readonly Option<string?> StoreOption = Flag("--store", "DIR", "A folder or az://CONTAINER/PREFIX. Silos with one store are one cluster.", "icepipe/store in your local data folder");
    private static readonly Option<string?> AddressOption = Flag("--address", "HOST", "Where silos and clients reach this silo. Beyond loopback it needs --tls and --root.", "127.0.0.1");
    private static readonly Option<string?> GatewayOption = Flag("--gateway-port", "PORT", "For clients. 0 takes any free port.", $"{Gateways.DefaultPort}");
    private static readonly Option<string?> SiloOption = Flag("--silo-port", "PORT", "For other silos.", "11111");
    private static readonly Option<string?> HttpOption = Flag("--http-port", "PORT", "For the console, the API and the health probes, on 127.0.0.1.", "8080");
    private static readonly Option<string?> HttpsOption = Flag("--https", "ADDRESS:PORT", "Serve them to other machines too. It needs a token, a certificate and --root.", "not at all");
    private static readonly Option<string?> CertificateOption = Flag("--https-certificate", "DIR", "A folder with tls.crt and tls.key for --https.", "that of --tls");
    private static readonly Option<string?> TokenOption = Flag("--token-file", "FILE", "Holds a secret that the console and the API then ask for.", $"the secret in ${WebSettings.TokenVariable}, else none");
    private static readonly Option<string?> LeaseOption = Flag("--lease-seconds", "S", "How long a silo may be silent before others take its work.", "30");

    private static readonly Option<string[]> RootOption = new("--root")
    {
        Description = "A folder or prefix under which campaigns may be read and written; repeat it for more. [default: $ICEPIPE_ROOTS, with ';' between, else the working folder]",
        HelpName = "DIR",
    };

    private static readonly Option<string[]> ReadRootOption = new("--read-root") { Description = "One that may only be read. [default: $ICEPIPE_READ_ROOTS]", HelpName = "DIR" };

    public static IEnumerable<Option> Flags =>
        [StoreOption, RootOption, ReadRootOption, AddressOption, GatewayOption, SiloOption, HttpOption, HttpsOption, CertificateOption, TokenOption, ClusterFlags.Tls, LeaseOption];

    /// <exception cref="UnusableInputException">With every fault, one a line.</exception>
    public static async Task<ServeSettings> ReadAsync(Invocation call)
    {
        var faults = new List<string>();
        var (store, tls) = (Text(StoreOption) ?? LocalCampaigns.DefaultStore(), ClusterFlags.TlsFolder(call));
        var (roots, readRoots) = (Several(RootOption, "ICEPIPE_ROOTS"), Several(ReadRootOption, "ICEPIPE_READ_ROOTS"));
        var address = (await Gateways.LookUpAsync(Text(AddressOption) ?? "127.0.0.1")).FirstOrDefault();
        faults.AddRange(ExposureFaults(address, secured: tls is not null, rooted: roots.Length > 0));
        faults.AddRange(Locations.IsLocation(store) ? [] : ["--store must be a folder or az://CONTAINER/PREFIX."]);
        foreach (var root in roots.Concat(readRoots).Where(root => !Locations.IsLocation(root) || !(Locations.IsBlob(root) || Directory.Exists(root))))
        {
            faults.Add(Locations.IsLocation(root) ? $"The root {root} is not a folder." : "A root must be a folder or az://CONTAINER/PREFIX.");
        }

        var (gateway, silo, http) = (Number(GatewayOption, Gateways.DefaultPort, 0, 65535), Number(SiloOption, 11111, 0, 65535), Number(HttpOption, 8080, 0, 65535));
        var lease = TimeSpan.FromSeconds(Number(LeaseOption, 30, 6, 3600));
        var (tokenFile, secret) = (Text(TokenOption), Options.Variable(WebSettings.TokenVariable));
        var token = WebSettings.ReadToken(tokenFile, secret, faults);
        var https = WebSettings.ReadHttps(Text(HttpsOption), Text(CertificateOption) ?? tls, hasToken: (tokenFile ?? secret) is not null, rooted: roots.Length > 0, faults);
        if (faults.Count == 0)
        {
            var ports = new HashSet<int>();
            (gateway, silo, http) = (Free(GatewayOption, address!, gateway, ports), Free(SiloOption, address!, silo, ports), Free(HttpOption, IPAddress.Loopback, http, ports));
            https?.EndPoint.Port = Free(HttpsOption, https.EndPoint.Address, https.EndPoint.Port, ports);
        }

        return faults.Count > 0 ? throw new UnusableInputException(faults) : new ServeSettings(
            store, address!, gateway, silo, new WebSettings(http, https, token, GatewayIsSecured: tls is not null),
            roots.Length > 0 ? roots : ["."], readRoots, tls is null ? null : ClusterTls.Load(tls, ClusterTls.SiloUsage), lease);

        string? Text(Option<string?> option) => call.Get(option) ?? Options.Variable(VariableOf(option.Name));

        string[] Several(Option<string[]> option, string variable) =>
            call.Get(option) is [_, ..] given ? given : Options.Variable(variable)?.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

        int Number(Option<string?> option, int usual, int least, int most)
        {
            if (!int.TryParse(Text(option) ?? $"{usual}", CultureInfo.InvariantCulture, out var number) || number < least || number > most)
            {
                faults.Add($"{option.Name} (or ${VariableOf(option.Name)}) must be a whole number from {least} to {most}.");
            }

            return number;
        }

        int Free(Option option, IPAddress on, int port, HashSet<int> taken)
        {
            try
            {
                var found = Ports.Free(on, port);
                return taken.Add(found) ? found : port == 0 ? Free(option, on, port, taken) : throw new SocketException((int)SocketError.AddressAlreadyInUse);
            }
            catch (SocketException fault)
            {
                faults.Add($"{option.Name}: {new IPEndPoint(on, port)} cannot be listened on ({fault.Message}). Each silo of a machine needs three ports of its own; 0 takes any.");
                return port;
            }
        }
    }

    public static IEnumerable<string> ExposureFaults(IPAddress? address, bool secured, bool rooted)
    {
        if (address is null || address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        {
            return ["--address must be one address of this machine, or a name for it: other silos are told to use it."];
        }

        (bool Given, string Need)[] needs = [(secured, "--tls. 'icepipe certificates' makes the folder"), (rooted, "--root, to say where clients may read and write")];
        return needs.Where(need => !need.Given && !IPAddress.IsLoopback(address)).Select(need => $"{address} is beyond loopback, so it needs {need.Need}.");
    }

    private static string VariableOf(string flag) => "ICEPIPE_" + flag[2..].Replace('-', '_').ToUpperInvariant();

    private static Option<string?> Flag(string name, string helpName, string description, string usual) =>
        new(name) { Description = $"{description} [default: ${VariableOf(name)}, else {usual}]", HelpName = helpName };
}
