using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Islands.Cluster.Tests;

/// <summary>A real Slurm in a network namespace of its own, with three compute nodes on loopback addresses.</summary>
public sealed class SlurmTests
{
    [Fact]
    public async Task Job_script_starts_a_node_on_each_machine_and_resumes_when_requeued()
    {
        Commands.Require("slurmctld");
        using var network = new TestNetwork(1);
        using var folder = new TempFolder();
        var inside = $"env -C {folder.Root} SLURM_CONF={Configure(folder)} {string.Join(' ', network.Launcher(0))}";
        var servers = new List<Process>();
        void Serve(string line) => servers.Add(Commands.Serve($"{inside} {line}", folder["slurm.log"]));
        string Slurm(string line) => Commands.Do($"{inside} {line}");
        try
        {
            // The namespace has no control groups to detect, and nothing here uses any.
            folder.Write("cgroup.conf", "CgroupPlugin=cgroup/v1\n");
            Slurm("mkdir spool-n1 spool-n2 spool-n3");
            Slurm("mungekey --create --keyfile munge.key");
            Serve($"/usr/sbin/munged --foreground --force --socket {folder["munge"]} --key-file {folder["munge.key"]} "
                + $"--pid-file {folder["munge.pid"]} --seed-file {folder["munge.seed"]}");
            await Wait.Until(() => File.Exists(folder["munge.pid"]), "munged listens");
            Serve("/usr/sbin/slurmctld -D");
            Array.ForEach([1, 2, 3], node => Serve($"/usr/sbin/slurmd -D -N n{node}"));
            await Wait.Until(() => Commands.Succeeds($"{inside} sinfo -h -t idle -o %D | grep -x 3"), "three machines are idle");

            var job = new HeldJob(folder);
            var script = Repository.PathOf("cluster-config/slurm-job.sh");
            var id = Slurm($"env ISLANDS={ToolProcess.Executable} sbatch --parsable --nodes=3 {script} {job.Write()} out");
            await job.WaitForCalls(12);
            Slurm($"scontrol requeue {id}");
            await Wait.Until(() => Slurm($"squeue -h -j {id} -o %T") == "PENDING", "the job is in the queue again");
            job.Release();

            // Slurm would hold it back for two minutes.
            Slurm($"scontrol update job {id} StartTime=now");
            await Wait.Until(() => Slurm($"squeue -h -j {id} -o %T") == "", "the job has ended");

            Assert.Contains("JobState=COMPLETED", Slurm($"scontrol show job {id}"));
            var result = JsonNode.Parse(File.ReadAllText(folder["out/result.json"]))!;
            await HeldJob.AssertSameAsQuiet(result);
            Assert.InRange(job.Calls - (long)result["evaluations"]!, 0, 6);
            Assert.False(Directory.Exists(folder["out.nodes"]));
        }
        finally
        {
            Commands.Succeeds($"{inside} timeout 10 scancel --full --signal=KILL --partition=all");
            servers.ForEach(server => server.Kill(entireProcessTree: true));
            foreach (var log in Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories)
                .Where(path => Path.GetExtension(path) is ".log" or ".out"))
            {
                TestContext.Current.TestOutputHelper?.WriteLine($"--- {log}\n{File.ReadAllText(log)}");
            }
        }
    }

    private static string Configure(TempFolder folder) => folder.Write("slurm.conf", $"""
        ClusterName=test
        SlurmctldHost=localhost(127.0.0.1)
        SlurmUser=root
        AuthInfo=socket={folder["munge"]},cred_expire=5
        StateSaveLocation={folder["state"]}
        SlurmdSpoolDir={folder["spool-%n"]}
        SlurmctldPidFile={folder["slurmctld.pid"]}
        SlurmdPidFile={folder["slurmd-%n.pid"]}
        ProctrackType=proctrack/linuxproc
        MpiDefault=none
        MailProg=/bin/true
        ReturnToService=2
        SlurmdParameters=config_overrides
        SchedulerParameters=sched_interval=1,batch_sched_delay=0
        NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=17001
        NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.2 Port=17002
        NodeName=n3 NodeHostname=localhost NodeAddr=127.0.0.3 Port=17003
        PartitionName=all Nodes=ALL Default=YES

        """);
}
