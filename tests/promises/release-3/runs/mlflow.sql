BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('a8f7c2d654e9');
CREATE TABLE "assessments" (
	assessment_id VARCHAR(50) NOT NULL, 
	trace_id VARCHAR(50) NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	assessment_type VARCHAR(20) NOT NULL, 
	value TEXT NOT NULL, 
	error TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	source_type VARCHAR(50) NOT NULL, 
	source_id VARCHAR(250), 
	run_id VARCHAR(32), 
	span_id VARCHAR(50), 
	rationale TEXT, 
	overrides VARCHAR(50), 
	valid BOOLEAN NOT NULL, 
	assessment_metadata TEXT, 
	experiment_id INTEGER, 
	trace_timestamp_ms BIGINT, 
	aggregate_value FLOAT, 
	is_numeric_value BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT assessments_pk PRIMARY KEY (assessment_id), 
	CONSTRAINT fk_assessments_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE budget_policies (
	budget_policy_id VARCHAR(36) NOT NULL, 
	budget_unit VARCHAR(32) NOT NULL, 
	budget_amount FLOAT NOT NULL, 
	duration_unit VARCHAR(32) NOT NULL, 
	duration_value INTEGER NOT NULL, 
	target_scope VARCHAR(32) NOT NULL, 
	budget_action VARCHAR(32) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, target_value VARCHAR(255), 
	CONSTRAINT budget_policies_pk PRIMARY KEY (budget_policy_id)
);
CREATE TABLE "datasets" (
	dataset_uuid VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	digest VARCHAR(36) NOT NULL, 
	dataset_source_type VARCHAR(36) NOT NULL, 
	dataset_source TEXT NOT NULL, 
	dataset_schema TEXT, 
	dataset_profile TEXT, 
	CONSTRAINT dataset_pk PRIMARY KEY (experiment_id, name, digest), 
	CONSTRAINT fk_datasets_experiment_id_experiments FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_bindings (
	endpoint_id VARCHAR(36) NOT NULL, 
	resource_type VARCHAR(50) NOT NULL, 
	resource_id VARCHAR(255) NOT NULL, 
	created_at BIGINT NOT NULL, 
	created_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), display_name VARCHAR(255), 
	CONSTRAINT endpoint_bindings_pk PRIMARY KEY (endpoint_id, resource_type, resource_id), 
	CONSTRAINT fk_endpoint_bindings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_model_mappings (
	mapping_id VARCHAR(36) NOT NULL, 
	endpoint_id VARCHAR(36) NOT NULL, 
	model_definition_id VARCHAR(36) NOT NULL, 
	weight FLOAT NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, linkage_type VARCHAR(64) DEFAULT 'PRIMARY' NOT NULL, fallback_order INTEGER, 
	CONSTRAINT endpoint_model_mappings_pk PRIMARY KEY (mapping_id), 
	CONSTRAINT fk_endpoint_model_mappings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_endpoint_model_mappings_model_definition_id FOREIGN KEY(model_definition_id) REFERENCES model_definitions (model_definition_id)
);
CREATE TABLE endpoint_tags (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	endpoint_id VARCHAR(36) NOT NULL, 
	CONSTRAINT endpoint_tag_pk PRIMARY KEY ("key", endpoint_id), 
	CONSTRAINT fk_endpoint_tags_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE "endpoints" (
	endpoint_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	routing_strategy VARCHAR(64), 
	fallback_config_json TEXT, 
	experiment_id INTEGER, 
	usage_tracking BOOLEAN DEFAULT '0' NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, exclude_content BOOLEAN DEFAULT '0' NOT NULL, 
	CONSTRAINT endpoints_pk PRIMARY KEY (endpoint_id), 
	CONSTRAINT fk_endpoints_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE SET NULL, 
	CONSTRAINT uq_endpoints_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE entity_associations (
	association_id VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, 
	created_time BIGINT, 
	CONSTRAINT entity_associations_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE "evaluation_dataset_records" (
	dataset_record_id VARCHAR(36) NOT NULL, 
	dataset_id VARCHAR(36) NOT NULL, 
	inputs JSON NOT NULL, 
	expectations JSON, 
	tags JSON, 
	source JSON, 
	source_id VARCHAR(36), 
	source_type VARCHAR(255), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	input_hash VARCHAR(64) NOT NULL, outputs JSON, 
	CONSTRAINT evaluation_dataset_records_pk PRIMARY KEY (dataset_record_id), 
	CONSTRAINT fk_evaluation_dataset_records_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE, 
	CONSTRAINT unique_dataset_input UNIQUE (dataset_id, input_hash)
);
CREATE TABLE evaluation_dataset_tags (
	dataset_id VARCHAR(36) NOT NULL, 
	"key" VARCHAR(255) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT evaluation_dataset_tags_pk PRIMARY KEY (dataset_id, "key"), 
	CONSTRAINT fk_evaluation_dataset_tags_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE
);
CREATE TABLE "evaluation_datasets" (
	dataset_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	schema TEXT, 
	profile TEXT, 
	digest VARCHAR(64), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT evaluation_datasets_pk PRIMARY KEY (dataset_id)
);
CREATE TABLE "experiment_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	experiment_id INTEGER NOT NULL, 
	CONSTRAINT experiment_tag_pk PRIMARY KEY ("key", experiment_id), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.cvrp','{"selectedColumns": ["metrics.`cost`", "metrics.`gap`", "metrics.`time`", "metrics.`vehicles`", "params.`instance`", "params.`method`", "params.`seed`", "tags.`sweep`"]}',1);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',1);
CREATE TABLE "experiments" (
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	artifact_location VARCHAR(256), 
	lifecycle_stage VARCHAR(32), 
	creation_time BIGINT, 
	last_update_time BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT experiment_pk PRIMARY KEY (experiment_id), 
	CONSTRAINT experiments_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT uq_experiments_workspace_name UNIQUE (workspace, name)
);
INSERT INTO "experiments" VALUES(0,'Default','file:///old/place/runs/artifacts','active',1798753780684,1798753780684,'default');
INSERT INTO "experiments" VALUES(1,'cvrp','file:///old/place/runs/artifacts','active',1798753781027,1798753781027,'default');
CREATE TABLE guardrail_configs (
	endpoint_id VARCHAR(36) NOT NULL, 
	guardrail_id VARCHAR(36) NOT NULL, 
	execution_order INTEGER, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrail_configs_pk PRIMARY KEY (endpoint_id, guardrail_id), 
	CONSTRAINT fk_guardrail_configs_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_guardrail_configs_guardrail_id FOREIGN KEY(guardrail_id) REFERENCES guardrails (guardrail_id) ON DELETE CASCADE
);
CREATE TABLE guardrails (
	guardrail_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	stage VARCHAR(32) NOT NULL, 
	action VARCHAR(32) NOT NULL, 
	action_endpoint_id VARCHAR(36), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrails_pk PRIMARY KEY (guardrail_id), 
	CONSTRAINT fk_guardrails_scorer_version FOREIGN KEY(scorer_id, scorer_version) REFERENCES scorer_versions (scorer_id, scorer_version), 
	CONSTRAINT fk_guardrails_action_endpoint_id FOREIGN KEY(action_endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE SET NULL
);
CREATE TABLE input_tags (
	input_uuid VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	value VARCHAR(500) NOT NULL, 
	CONSTRAINT input_tags_pk PRIMARY KEY (input_uuid, name)
);
CREATE TABLE inputs (
	input_uuid VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, step BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT inputs_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE issue_categories (
	issue_id VARCHAR(36) NOT NULL, 
	category_hash VARCHAR(64) NOT NULL, 
	category TEXT NOT NULL, 
	CONSTRAINT issue_categories_pk PRIMARY KEY (issue_id, category_hash), 
	CONSTRAINT fk_issue_categories_issue_id FOREIGN KEY(issue_id) REFERENCES issues (issue_id) ON DELETE CASCADE
);
CREATE TABLE issues (
	issue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	description TEXT NOT NULL, 
	status VARCHAR(50) NOT NULL, 
	severity VARCHAR(50), 
	root_causes TEXT, 
	source_run_id VARCHAR(32), 
	categories TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	created_by VARCHAR(255), last_seen_timestamp BIGINT, last_updated_by VARCHAR(255), metadata TEXT, 
	CONSTRAINT issues_pk PRIMARY KEY (issue_id), 
	CONSTRAINT fk_issues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT fk_issues_source_run_id FOREIGN KEY(source_run_id) REFERENCES runs (run_uuid) ON DELETE SET NULL
);
CREATE TABLE job_locks (
	lock_key VARCHAR(255) NOT NULL, 
	job_id VARCHAR(36) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	CONSTRAINT job_locks_pk PRIMARY KEY (lock_key), 
	CONSTRAINT fk_job_locks_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
CREATE TABLE "jobs" (
	id VARCHAR(36) NOT NULL, 
	creation_time BIGINT NOT NULL, 
	job_name VARCHAR(500) NOT NULL, 
	params TEXT NOT NULL, 
	timeout FLOAT, 
	status INTEGER NOT NULL, 
	result TEXT, 
	retry_count INTEGER NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, status_details JSON, creator VARCHAR(255), executor_backend VARCHAR(255), lease_expires_at BIGINT, status_message TEXT, progress JSON, progress_updated_at BIGINT, token_hash VARCHAR(64), scoped_permissions JSON, next_attempt_at BIGINT, 
	CONSTRAINT jobs_pk PRIMARY KEY (id)
);
CREATE TABLE label_schemas (
	schema_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	type VARCHAR(16) NOT NULL, 
	instruction TEXT, 
	enable_comment BOOLEAN DEFAULT '0' NOT NULL, 
	input_type VARCHAR(32) NOT NULL, 
	input_config TEXT NOT NULL, 
	created_by VARCHAR(255), 
	created_time BIGINT NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	is_default BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT label_schemas_pk PRIMARY KEY (schema_id), 
	CONSTRAINT fk_label_schemas_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_label_schemas_exp_name UNIQUE (experiment_id, name)
);
CREATE TABLE "latest_metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT, 
	step BIGINT NOT NULL, 
	is_nan BOOLEAN NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT latest_metric_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "latest_metrics" VALUES('cost',46.0,1798753781206,0,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('vehicles',2.0,1798753781206,0,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798753781206,0,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('time',0.001098,1798753781206,0,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',161.1,1798753781206,0,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798753781206,0,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798753781206,0,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.time',8.85089999997035192791e-04,1798753781206,0,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('best_cost',46.0,1798753781207,1,0,'e920033caceb4db4abff693878a3c920');
INSERT INTO "latest_metrics" VALUES('cost',46.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('vehicles',2.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('time',0.129955,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('lower_bound',46.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',460.6,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.time',1.18778800015206797979e-03,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.iterations',9.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.trials',8.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.accepted',4.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.trials',8.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.accepted',4.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.trials',8.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.accepted',4.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',8.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',4.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.cost',46.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.vehicles',2.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.time',4.37546900000143068609e-02,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.exact.priced',1.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.exact.proved',1.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.exact.nodes',0.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.exact.lower_bound',46.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.exact.cost',46.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.exact.vehicles',2.0,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('stages/improver.exact.time',7.59377639999456732766e-02,1798753783236,0,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('best_cost',46.0,1798753783246,10,0,'90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "latest_metrics" VALUES('cost',7.0,1798753986766,0,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('vehicles',1.0,1798753986766,0,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798753986766,0,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('time',0.000973,1798753986766,0,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',157.5,1798753986766,0,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.cost',7.0,1798753986766,0,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.vehicles',1.0,1798753986766,0,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.time',7.27244000017890357412e-04,1798753986766,0,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('best_cost',7.0,1798753986767,1,0,'8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "latest_metrics" VALUES('cost',46.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('vehicles',2.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('time',0.076683,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',209.4,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.time',7.46170000184065429493e-04,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.trials',922.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.accepted',382.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.radial.trials',878.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.radial.accepted',170.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.radial.bests',0.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.far.trials',1800.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.far.accepted',552.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.far.bests',0.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.accepted',552.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',552.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.cost',46.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.vehicles',2.0,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.time',6.99583070002063323045e-02,1798754031429,0,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('best_cost',46.0,1798754031435,6,0,'1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "latest_metrics" VALUES('cost',37.0,1798754081495,0,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('vehicles',2.0,1798754081495,0,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798754081495,0,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('time',0.003491,1798754081495,0,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',110.7,1798754081495,0,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.cost',37.0,1798754081495,0,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798754081495,0,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.time',3.1578939999690192053e-03,1798754081495,0,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('best_cost',37.0,1798754081496,1,0,'b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "latest_metrics" VALUES('cost',48.0,1798754093779,0,0,'7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "latest_metrics" VALUES('reported_time',1.5,1798754093779,0,0,'7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "latest_metrics" VALUES('cost',46.0,1798754117860,0,0,'895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "latest_metrics" VALUES('vehicles',2.0,1798754117860,0,0,'895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798754117860,0,0,'895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "latest_metrics" VALUES('cost',46.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('vehicles',2.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('time',0.05519,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',203.1,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.time',6.31013999964125105179e-04,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.Near.trials',1800.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.Near.accepted',1284.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.Near.bests',0.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.trials',1800.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.accepted',1284.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.accepted',1284.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',1284.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.cost',46.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.vehicles',2.0,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.time',5.42420039998887659749e-02,1798754161757,0,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('best_cost',46.0,1798754161758,1,0,'8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "latest_metrics" VALUES('cost',46.0,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('vehicles',2.0,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('time',0.000554,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',203.1,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('stages/constructor.cw_parallel.time',4.72325999908207450062e-04,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('best_cost',46.0,1798754169438,0,0,'66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "latest_metrics" VALUES('cost',62.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('vehicles',2.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('time',0.15569,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',403.5,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.trials',1800.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.accepted',415.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.trials',1800.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.accepted',415.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.accepted',415.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',415.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.cost',62.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.vehicles',2.0,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.time',1.55142727000111335655e-01,1798754212890,0,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('best_cost',62.0,1798754212947,57,0,'0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "latest_metrics" VALUES('cost',18.94427191,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('vehicles',1.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('unserved',2.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('time',0.15095,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',172.8,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.trials',1800.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.accepted',350.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.trials',1800.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.accepted',350.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.accepted',350.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',350.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.cost',1.89442719099991592202e+01,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.vehicles',1.0,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.time',1.50516538000147193088e-01,1798754379796,0,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('best_cost',1.89442719099991592202e+01,1798754379932,136,0,'b6793cfd6aa645e783a8a08532924799');
INSERT INTO "latest_metrics" VALUES('cost',66.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('vehicles',4.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('time',0.24156,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',189.5,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.trials',1800.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.accepted',1715.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.trials',1800.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.accepted',1715.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.accepted',1715.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',1715.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.cost',66.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.vehicles',4.0,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('stages/improver.auto.time',0.240854926999873,1798754414163,0,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('best_cost',66.0,1798754414228,65,0,'50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "latest_metrics" VALUES('cost',45.0,1798754453267,0,0,'5de3a6da5631489db5325230ab04eff3');
INSERT INTO "latest_metrics" VALUES('vehicles',1.0,1798754453267,0,0,'5de3a6da5631489db5325230ab04eff3');
INSERT INTO "latest_metrics" VALUES('unserved',0.0,1798754453267,0,0,'5de3a6da5631489db5325230ab04eff3');
INSERT INTO "latest_metrics" VALUES('time',0.000446,1798754453267,0,0,'5de3a6da5631489db5325230ab04eff3');
INSERT INTO "latest_metrics" VALUES('peak_memory_mb',155.7,1798754453267,0,0,'5de3a6da5631489db5325230ab04eff3');
CREATE TABLE logged_model_metrics (
	model_id VARCHAR(36) NOT NULL, 
	metric_name VARCHAR(500) NOT NULL, 
	metric_timestamp_ms BIGINT NOT NULL, 
	metric_step BIGINT NOT NULL, 
	metric_value FLOAT, 
	experiment_id INTEGER NOT NULL, 
	run_id VARCHAR(32) NOT NULL, 
	dataset_uuid VARCHAR(36), 
	dataset_name VARCHAR(500), 
	dataset_digest VARCHAR(36), 
	CONSTRAINT logged_model_metrics_pk PRIMARY KEY (model_id, metric_name, metric_timestamp_ms, metric_step, run_id), 
	CONSTRAINT fk_logged_model_metrics_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_metrics_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE, 
	CONSTRAINT fk_logged_model_metrics_run_id FOREIGN KEY(run_id) REFERENCES runs (run_uuid) ON DELETE CASCADE
);
CREATE TABLE logged_model_params (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	param_key VARCHAR(255) NOT NULL, 
	param_value TEXT NOT NULL, 
	CONSTRAINT logged_model_params_pk PRIMARY KEY (model_id, param_key), 
	CONSTRAINT fk_logged_model_params_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_params_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_model_tags (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	tag_key VARCHAR(255) NOT NULL, 
	tag_value TEXT NOT NULL, 
	CONSTRAINT logged_model_tags_pk PRIMARY KEY (model_id, tag_key), 
	CONSTRAINT fk_logged_model_tags_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_tags_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_models (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	artifact_location VARCHAR(1000) NOT NULL, 
	creation_timestamp_ms BIGINT NOT NULL, 
	last_updated_timestamp_ms BIGINT NOT NULL, 
	status INTEGER NOT NULL, 
	lifecycle_stage VARCHAR(32), 
	model_type VARCHAR(500), 
	source_run_id VARCHAR(32), 
	status_message VARCHAR(1000), 
	CONSTRAINT logged_models_pk PRIMARY KEY (model_id), 
	CONSTRAINT logged_models_lifecycle_stage_check CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT fk_logged_models_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE mcp_access_endpoints (
	id VARCHAR(36) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	server_name VARCHAR(256) NOT NULL, 
	server_version VARCHAR(128), 
	server_alias VARCHAR(256), 
	url VARCHAR(2048) NOT NULL, 
	transport_type VARCHAR(32) DEFAULT 'streamable-http' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_access_endpoints_pk PRIMARY KEY (id), 
	CONSTRAINT mcp_access_endpoints_server_fkey FOREIGN KEY(workspace, server_name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	CONSTRAINT mcp_server_aliases_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT mcp_server_aliases_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_tags_pk PRIMARY KEY (workspace, name, "key"), 
	CONSTRAINT mcp_server_tags_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_version_tags_pk PRIMARY KEY (workspace, name, version, "key"), 
	CONSTRAINT mcp_server_version_tags_version_fkey FOREIGN KEY(workspace, name, version) REFERENCES mcp_server_versions (workspace, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	version_major INTEGER NOT NULL, 
	version_minor INTEGER NOT NULL, 
	version_patch INTEGER NOT NULL, 
	version_prerelease_sort_key VARCHAR(512) NOT NULL, 
	server_json JSON NOT NULL, 
	status VARCHAR(20) DEFAULT 'draft' NOT NULL, 
	tools JSON, 
	source VARCHAR(512), 
	connect_options JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_server_versions_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT mcp_server_versions_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_servers (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	display_name VARCHAR(256), 
	description TEXT, 
	icons JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_servers_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE "metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	step BIGINT DEFAULT '0' NOT NULL, 
	is_nan BOOLEAN DEFAULT '0' NOT NULL, 
	CONSTRAINT metric_pk PRIMARY KEY ("key", timestamp, step, run_uuid, value, is_nan), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "metrics" VALUES('cost',46.0,1798753781206,'e920033caceb4db4abff693878a3c920',0,0);
INSERT INTO "metrics" VALUES('vehicles',2.0,1798753781206,'e920033caceb4db4abff693878a3c920',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798753781206,'e920033caceb4db4abff693878a3c920',0,0);
INSERT INTO "metrics" VALUES('time',0.001098,1798753781206,'e920033caceb4db4abff693878a3c920',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',161.1,1798753781206,'e920033caceb4db4abff693878a3c920',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798753781206,'e920033caceb4db4abff693878a3c920',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798753781206,'e920033caceb4db4abff693878a3c920',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.time',8.85089999997035192791e-04,1798753781206,'e920033caceb4db4abff693878a3c920',0,0);
INSERT INTO "metrics" VALUES('best_cost',46.0,1798753781207,'e920033caceb4db4abff693878a3c920',1,0);
INSERT INTO "metrics" VALUES('cost',46.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('vehicles',2.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('time',0.129955,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('lower_bound',46.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',460.6,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.time',1.18778800015206797979e-03,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.iterations',9.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.trials',8.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.accepted',4.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.trials',8.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.accepted',4.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.trials',8.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.accepted',4.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',8.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',4.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.cost',46.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.vehicles',2.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.time',4.37546900000143068609e-02,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.exact.priced',1.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.exact.proved',1.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.exact.nodes',0.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.exact.lower_bound',46.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.exact.cost',46.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.exact.vehicles',2.0,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('stages/improver.exact.time',7.59377639999456732766e-02,1798753783236,'90501c2979a74049a9c9a0dde96bf59f',0,0);
INSERT INTO "metrics" VALUES('best_cost',46.0,1798753783246,'90501c2979a74049a9c9a0dde96bf59f',10,0);
INSERT INTO "metrics" VALUES('cost',7.0,1798753986766,'8c678e1a803b4800803a71f2a95f7cc3',0,0);
INSERT INTO "metrics" VALUES('vehicles',1.0,1798753986766,'8c678e1a803b4800803a71f2a95f7cc3',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798753986766,'8c678e1a803b4800803a71f2a95f7cc3',0,0);
INSERT INTO "metrics" VALUES('time',0.000973,1798753986766,'8c678e1a803b4800803a71f2a95f7cc3',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',157.5,1798753986766,'8c678e1a803b4800803a71f2a95f7cc3',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.cost',7.0,1798753986766,'8c678e1a803b4800803a71f2a95f7cc3',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.vehicles',1.0,1798753986766,'8c678e1a803b4800803a71f2a95f7cc3',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.time',7.27244000017890357412e-04,1798753986766,'8c678e1a803b4800803a71f2a95f7cc3',0,0);
INSERT INTO "metrics" VALUES('best_cost',7.0,1798753986767,'8c678e1a803b4800803a71f2a95f7cc3',1,0);
INSERT INTO "metrics" VALUES('cost',46.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('vehicles',2.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('time',0.076683,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',209.4,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.time',7.46170000184065429493e-04,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.trials',922.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.accepted',382.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.radial.trials',878.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.radial.accepted',170.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.radial.bests',0.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.far.trials',1800.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.far.accepted',552.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.far.bests',0.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.accepted',552.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',552.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.cost',46.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.vehicles',2.0,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.time',6.99583070002063323045e-02,1798754031429,'1d145311594b4aa08c7322d6a12fbdcd',0,0);
INSERT INTO "metrics" VALUES('best_cost',46.0,1798754031435,'1d145311594b4aa08c7322d6a12fbdcd',6,0);
INSERT INTO "metrics" VALUES('cost',37.0,1798754081495,'b0b5a30340074dd7b2947351f40693ff',0,0);
INSERT INTO "metrics" VALUES('vehicles',2.0,1798754081495,'b0b5a30340074dd7b2947351f40693ff',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798754081495,'b0b5a30340074dd7b2947351f40693ff',0,0);
INSERT INTO "metrics" VALUES('time',0.003491,1798754081495,'b0b5a30340074dd7b2947351f40693ff',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',110.7,1798754081495,'b0b5a30340074dd7b2947351f40693ff',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.cost',37.0,1798754081495,'b0b5a30340074dd7b2947351f40693ff',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798754081495,'b0b5a30340074dd7b2947351f40693ff',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.time',3.1578939999690192053e-03,1798754081495,'b0b5a30340074dd7b2947351f40693ff',0,0);
INSERT INTO "metrics" VALUES('best_cost',37.0,1798754081496,'b0b5a30340074dd7b2947351f40693ff',1,0);
INSERT INTO "metrics" VALUES('cost',48.0,1798754093779,'7370c49a2a514860bd84cb6bb5858006',0,0);
INSERT INTO "metrics" VALUES('reported_time',1.5,1798754093779,'7370c49a2a514860bd84cb6bb5858006',0,0);
INSERT INTO "metrics" VALUES('cost',46.0,1798754117860,'895fa56fb91c4e1ba4649651bf612e3a',0,0);
INSERT INTO "metrics" VALUES('vehicles',2.0,1798754117860,'895fa56fb91c4e1ba4649651bf612e3a',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798754117860,'895fa56fb91c4e1ba4649651bf612e3a',0,0);
INSERT INTO "metrics" VALUES('cost',46.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('vehicles',2.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('time',0.05519,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',203.1,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.time',6.31013999964125105179e-04,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.Near.trials',1800.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.Near.accepted',1284.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.Near.bests',0.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.trials',1800.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.accepted',1284.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.accepted',1284.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',1284.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.cost',46.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.vehicles',2.0,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.time',5.42420039998887659749e-02,1798754161757,'8d08d418e61548c5a761b7269a9d1a38',0,0);
INSERT INTO "metrics" VALUES('best_cost',46.0,1798754161758,'8d08d418e61548c5a761b7269a9d1a38',1,0);
INSERT INTO "metrics" VALUES('cost',46.0,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('vehicles',2.0,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('time',0.000554,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',203.1,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.cost',46.0,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.vehicles',2.0,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('stages/constructor.cw_parallel.time',4.72325999908207450062e-04,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('best_cost',46.0,1798754169438,'66c4499bc0174a9bae6cefe2f7233be6',0,0);
INSERT INTO "metrics" VALUES('cost',62.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('vehicles',2.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('time',0.15569,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',403.5,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.trials',1800.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.accepted',415.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.trials',1800.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.accepted',415.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.accepted',415.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',415.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.cost',62.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.vehicles',2.0,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.time',1.55142727000111335655e-01,1798754212890,'0027d95d583b4a4bbd1bcb7494810f5e',0,0);
INSERT INTO "metrics" VALUES('best_cost',62.0,1798754212947,'0027d95d583b4a4bbd1bcb7494810f5e',57,0);
INSERT INTO "metrics" VALUES('cost',18.94427191,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('vehicles',1.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('unserved',2.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('time',0.15095,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',172.8,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.trials',1800.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.accepted',350.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.trials',1800.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.accepted',350.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.accepted',350.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',350.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.cost',1.89442719099991592202e+01,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.vehicles',1.0,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.time',1.50516538000147193088e-01,1798754379796,'b6793cfd6aa645e783a8a08532924799',0,0);
INSERT INTO "metrics" VALUES('best_cost',0.0,1798754379856,'b6793cfd6aa645e783a8a08532924799',60,0);
INSERT INTO "metrics" VALUES('best_cost',1.89442719099991592202e+01,1798754379932,'b6793cfd6aa645e783a8a08532924799',136,0);
INSERT INTO "metrics" VALUES('cost',66.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('vehicles',4.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('time',0.24156,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',189.5,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.iterations',2000.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.trials',1800.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.accepted',1715.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.ruin.strings.bests',0.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.trials',1800.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.accepted',1715.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.order.mixed.bests',0.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.trials',1800.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.accepted',1715.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.repair.greedy.bests',0.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.trials',1800.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.accepted',1715.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.acceptance.annealing.bests',0.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.cost',66.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.vehicles',4.0,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('stages/improver.auto.time',0.240854926999873,1798754414163,'50ab456e24fd476eb794a7d7aae455de',0,0);
INSERT INTO "metrics" VALUES('best_cost',66.0,1798754414228,'50ab456e24fd476eb794a7d7aae455de',65,0);
INSERT INTO "metrics" VALUES('cost',45.0,1798754453267,'5de3a6da5631489db5325230ab04eff3',0,0);
INSERT INTO "metrics" VALUES('vehicles',1.0,1798754453267,'5de3a6da5631489db5325230ab04eff3',0,0);
INSERT INTO "metrics" VALUES('unserved',0.0,1798754453267,'5de3a6da5631489db5325230ab04eff3',0,0);
INSERT INTO "metrics" VALUES('time',0.000446,1798754453267,'5de3a6da5631489db5325230ab04eff3',0,0);
INSERT INTO "metrics" VALUES('peak_memory_mb',155.7,1798754453267,'5de3a6da5631489db5325230ab04eff3',0,0);
CREATE TABLE "model_definitions" (
	model_definition_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	secret_id VARCHAR(36), 
	provider VARCHAR(64) NOT NULL, 
	model_name VARCHAR(256) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_definitions_pk PRIMARY KEY (model_definition_id), 
	CONSTRAINT fk_model_definitions_secret_id FOREIGN KEY(secret_id) REFERENCES secrets (secret_id) ON DELETE SET NULL, 
	CONSTRAINT uq_model_definitions_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE "model_version_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_tag_pk PRIMARY KEY (workspace, "key", name, version), 
	CONSTRAINT fk_model_version_tags_model_versions FOREIGN KEY(workspace, name, version) REFERENCES model_versions (workspace, name, version) ON UPDATE CASCADE
);
CREATE TABLE "model_versions" (
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	user_id VARCHAR(256), 
	current_stage VARCHAR(20), 
	source VARCHAR(500), 
	run_id VARCHAR(32), 
	status VARCHAR(20), 
	status_message VARCHAR(500), 
	run_link VARCHAR(500), 
	storage_location VARCHAR(500), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT fk_model_versions_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE online_scoring_configs (
	online_scoring_config_id VARCHAR(36) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	sample_rate FLOAT NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	filter_string TEXT, 
	CONSTRAINT online_scoring_config_pk PRIMARY KEY (online_scoring_config_id), 
	CONSTRAINT fk_online_scoring_configs_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE, 
	CONSTRAINT fk_online_scoring_configs_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
CREATE TABLE "params" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000) NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT param_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "params" VALUES('constructor','cw_parallel','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('clusterer','none','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('router','none','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('improver','none','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('ruin','none','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('order','none','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('repair','none','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('acceptance','none','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('rule','none','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('pipeline','cw_parallel','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('instance','rays','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('seed','0','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('constructor.shape','1.0','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('budget.iterations','9','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('threads','1','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('method','cw_parallel [iterations=9]','e920033caceb4db4abff693878a3c920');
INSERT INTO "params" VALUES('constructor','cw_parallel','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('clusterer','none','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('router','none','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver','auto,exact','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('ruin','strings','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('order','mixed','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('repair','greedy','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('acceptance','annealing','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('rule','none','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('pipeline','exact','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('instance','rays','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('seed','0','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('constructor.shape','1.0','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.opening_move','0.5','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.focus','0.45','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.far_route','0.3','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.overloads','True','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.passes','10000','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.breeding','True','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.load_bonus','0.4','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.diving','True','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.exchanges','True','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('improver.auto.contraction','True','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('ruin.strings.removed','10','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('ruin.strings.longest_string','10','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('order.random','4','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('order.demand','4','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('order.far','2','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('order.close','1','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('budget.iterations','9','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('threads','1','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('method','cw_parallel+auto(passes=10000)+exact [iterations=9]','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "params" VALUES('constructor','cw_parallel','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('clusterer','none','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('router','none','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('improver','none','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('ruin','none','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('order','none','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('repair','none','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('acceptance','none','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('rule','none','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('pipeline','cw_parallel','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('instance','orders','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('seed','0','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('constructor.shape','1.0','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('threads','1','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('capacity','10','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('distances','roads.csv','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('method','cw_parallel [capacity=10, distances=roads.csv]','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "params" VALUES('constructor','cw_parallel','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('clusterer','none','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('router','none','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('improver','none','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('ruin','none','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('order','none','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('repair','none','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('acceptance','none','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('rule','none','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('pipeline','cw_parallel','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('instance','unreadable','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('seed','0','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('constructor.shape','1.0','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('threads','1','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('capacity','10','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('distances','roads.csv','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('method','cw_parallel [capacity=10, distances=roads.csv]','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "params" VALUES('constructor','cw_parallel','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('clusterer','none','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('router','none','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver','auto','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('ruin','strings,radial','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('order','far','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('repair','greedy','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('acceptance','annealing','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('rule','none','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('pipeline','auto','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('instance','rays','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('seed','0','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('constructor.shape','1.0','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.opening_move','0.5','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.focus','0.45','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.far_route','0.3','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.overloads','True','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.breeding','True','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.load_bonus','0.4','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.diving','True','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.exchanges','True','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('improver.auto.contraction','True','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('ruin.strings.removed','10','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('ruin.strings.longest_string','10','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('ruin.radial.size','12','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('budget.iterations','2000','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('threads','1','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('method','cw_parallel+auto(ruin=[strings,radial], order=far) [iterations=2000]','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "params" VALUES('constructor','cw_parallel','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('clusterer','none','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('router','none','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('improver','none','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('ruin','none','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('order','none','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('repair','none','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('acceptance','none','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('rule','none','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('pipeline','cw_parallel','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('instance','day','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('seed','0','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('constructor.shape','1.0','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('threads','1','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('capacity','10','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('shift','60','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('speed','60','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('service','5','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('open_routes','True','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('vehicle_cost','7','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('method','cw_parallel [capacity=10, shift=60, speed=60, service=5, open_routes=True, vehicle_cost=7]','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "params" VALUES('constructor','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('clusterer','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('router','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('improver','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('ruin','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('order','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('repair','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('acceptance','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('rule','none','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('pipeline','reported','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('instance','rays','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('seed','0','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('file','paper.csv','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('method','Paper','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "params" VALUES('constructor','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('clusterer','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('router','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('improver','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('ruin','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('order','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('repair','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('acceptance','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('rule','none','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('pipeline','imported','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('instance','rays','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('seed','0','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('file','rays.sol','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('method','Theirs','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "params" VALUES('constructor','cw_parallel','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('clusterer','none','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('router','none','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver','auto','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('ruin','Near','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('order','mixed','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('repair','greedy','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('acceptance','annealing','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('rule','none','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('pipeline','auto','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('instance','made','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('seed','0','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('constructor.shape','1.0','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.opening_move','0.5','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.focus','0.45','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.far_route','0.3','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.overloads','True','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.breeding','True','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.load_bonus','0.4','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.diving','True','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.exchanges','True','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('improver.auto.contraction','True','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('ruin.Near.size','3','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('order.random','4','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('order.demand','4','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('order.far','2','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('order.close','1','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('budget.iterations','2000','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('threads','1','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('method','mine','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "params" VALUES('constructor','cw_parallel','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('clusterer','none','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('router','none','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('improver','none','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('ruin','none','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('order','none','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('repair','none','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('acceptance','none','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('rule','none','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('pipeline','cw_parallel','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('instance','made','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('seed','0','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('constructor.shape','1.0','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('budget.iterations','2000','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('threads','1','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('method','savings','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "params" VALUES('constructor','cw_parallel','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('clusterer','none','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('router','none','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver','auto','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('ruin','strings','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('order','mixed','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('repair','greedy','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('acceptance','annealing','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('rule','none','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('pipeline','auto','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('instance','visits','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('seed','0','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('constructor.shape','1.0','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.opening_move','0.5','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.focus','0.45','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.far_route','0.3','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.overloads','True','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.breeding','True','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.load_bonus','0.4','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.diving','True','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.exchanges','True','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('improver.auto.contraction','True','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('ruin.strings.removed','10','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('ruin.strings.longest_string','10','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('order.random','4','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('order.demand','4','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('order.far','2','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('order.close','1','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('budget.iterations','2000','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('threads','1','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('speed','60','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('fleet','vans.csv','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('method','cw_parallel+auto [iterations=2000, speed=60, fleet=vans.csv]','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "params" VALUES('constructor','cw_parallel','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('clusterer','none','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('router','none','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver','auto','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('ruin','strings','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('order','mixed','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('repair','greedy','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('acceptance','annealing','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('rule','none','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('pipeline','auto','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('instance','visits','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('seed','0','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('constructor.shape','1.0','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.opening_move','0.5','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.focus','0.45','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.far_route','0.3','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.overloads','True','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.breeding','True','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.load_bonus','0.4','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.diving','True','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.exchanges','True','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('improver.auto.contraction','True','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('ruin.strings.removed','10','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('ruin.strings.longest_string','10','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('order.random','4','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('order.demand','4','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('order.far','2','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('order.close','1','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('budget.iterations','2000','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('threads','1','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('max_vehicles','1','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('capacity','10','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('speed','60','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('unserved','allow','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('method','cw_parallel+auto [iterations=2000, max_vehicles=1, capacity=10, speed=60, unserved=allow]','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "params" VALUES('constructor','cw_parallel','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('clusterer','none','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('router','none','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver','auto','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('ruin','strings','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('order','mixed','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('repair','greedy','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('acceptance','annealing','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('rule','max_stops','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('pipeline','auto','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('instance','rays','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('seed','0','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('constructor.shape','1.0','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.opening_move','0.5','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.focus','0.45','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.far_route','0.3','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.overloads','True','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.breeding','True','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.load_bonus','0.4','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.diving','True','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.exchanges','True','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('improver.auto.contraction','True','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('ruin.strings.removed','10','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('ruin.strings.longest_string','10','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('order.random','4','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('order.demand','4','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('order.far','2','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('order.close','1','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('rule.max_stops.limit','1','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('budget.iterations','2000','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('threads','1','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('method','cw_parallel+auto [iterations=2000, rule=max_stops(limit=1)]','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "params" VALUES('constructor','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('clusterer','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('router','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('improver','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('ruin','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('order','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('repair','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('acceptance','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('rule','none','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('pipeline','cw_parallel','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('instance','rays','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('seed','0','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('threads','1','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('start','overloaded.sol','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "params" VALUES('method','start(overloaded#bf7fc8dd)','5de3a6da5631489db5325230ab04eff3');
CREATE TABLE "registered_model_aliases" (
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_alias_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT fk_registered_model_aliases_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "registered_model_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_tag_pk PRIMARY KEY (workspace, "key", name), 
	CONSTRAINT fk_registered_model_tags_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE "registered_models" (
	name VARCHAR(256) NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE review_queue_items (
	queue_id VARCHAR(36) NOT NULL, 
	item_type VARCHAR(16) NOT NULL, 
	item_id VARCHAR(50) NOT NULL, 
	status VARCHAR(16) NOT NULL, 
	completed_by VARCHAR(250), 
	completed_time_ms BIGINT, 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	CONSTRAINT review_queue_items_pk PRIMARY KEY (queue_id, item_id), 
	CONSTRAINT fk_review_queue_items_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_label_schemas (
	queue_id VARCHAR(36) NOT NULL, 
	schema_id VARCHAR(36) NOT NULL, 
	CONSTRAINT review_queue_label_schemas_pk PRIMARY KEY (queue_id, schema_id), 
	CONSTRAINT fk_review_queue_label_schemas_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_users (
	queue_id VARCHAR(36) NOT NULL, 
	user_id VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queue_users_pk PRIMARY KEY (queue_id, user_id), 
	CONSTRAINT fk_review_queue_users_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queues (
	queue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	queue_type VARCHAR(16) NOT NULL, 
	created_by VARCHAR(255), 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	name_key VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queues_pk PRIMARY KEY (queue_id), 
	CONSTRAINT fk_review_queues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_review_queues_experiment_name_key UNIQUE (experiment_id, name_key)
);
CREATE TABLE "runs" (
	run_uuid VARCHAR(32) NOT NULL, 
	name VARCHAR(250), 
	source_type VARCHAR(20), 
	source_name VARCHAR(500), 
	entry_point_name VARCHAR(50), 
	user_id VARCHAR(256), 
	status VARCHAR(9), 
	start_time BIGINT, 
	end_time BIGINT, 
	source_version VARCHAR(50), 
	lifecycle_stage VARCHAR(20), 
	artifact_uri VARCHAR(200), 
	experiment_id INTEGER, deleted_time BIGINT, 
	CONSTRAINT run_pk PRIMARY KEY (run_uuid), 
	CONSTRAINT source_type CHECK (source_type IN ('NOTEBOOK', 'JOB', 'LOCAL', 'UNKNOWN', 'PROJECT')), 
	CONSTRAINT runs_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CHECK (status IN ('SCHEDULED', 'FAILED', 'FINISHED', 'RUNNING', 'KILLED'))
);
INSERT INTO "runs" VALUES('e920033caceb4db4abff693878a3c920','rays · cw_parallel · seed 0 · cw_parallel [iterations=9]','UNKNOWN','','','unknown','FINISHED',1798753781206,1798753781207,'','active','file:///old/place/runs/artifacts/e920033caceb4db4abff693878a3c920/artifacts',1,NULL);
INSERT INTO "runs" VALUES('90501c2979a74049a9c9a0dde96bf59f','rays · exact · seed 0 · cw_parallel+auto(passes=10000)+exact [iterations=9]','UNKNOWN','','','unknown','FINISHED',1798753783236,1798753783366,'','active','file:///old/place/runs/artifacts/90501c2979a74049a9c9a0dde96bf59f/artifacts',1,NULL);
INSERT INTO "runs" VALUES('8c678e1a803b4800803a71f2a95f7cc3','orders · cw_parallel · seed 0 · cw_parallel [capacity=10, distances=roads.csv]','UNKNOWN','','','unknown','FINISHED',1798753986766,1798753986767,'','active','file:///old/place/runs/artifacts/8c678e1a803b4800803a71f2a95f7cc3/artifacts',1,NULL);
INSERT INTO "runs" VALUES('c2b27a2c80d844eaab8c1d9640d03d0c','unreadable · cw_parallel · seed 0 · cw_parallel [capacity=10, distances=roads.csv]','UNKNOWN','','','unknown','FAILED',1798753988678,1798753988678,'','active','file:///old/place/runs/artifacts/c2b27a2c80d844eaab8c1d9640d03d0c/artifacts',1,NULL);
INSERT INTO "runs" VALUES('1d145311594b4aa08c7322d6a12fbdcd','rays · auto · seed 0 · cw_parallel+auto(ruin=[strings,radial], order=far) [iterations=2000]','UNKNOWN','','','unknown','FINISHED',1798754031429,1798754031506,'','active','file:///old/place/runs/artifacts/1d145311594b4aa08c7322d6a12fbdcd/artifacts',1,NULL);
INSERT INTO "runs" VALUES('b0b5a30340074dd7b2947351f40693ff','day · cw_parallel · seed 0 · cw_parallel [capacity=10, shift=60, speed=60, service=5, open_routes=True, vehicle_cost=7]','UNKNOWN','','','unknown','FINISHED',1798754081495,1798754081498,'','active','file:///old/place/runs/artifacts/b0b5a30340074dd7b2947351f40693ff/artifacts',1,NULL);
INSERT INTO "runs" VALUES('7370c49a2a514860bd84cb6bb5858006','rays · reported · seed 0 · Paper','UNKNOWN','','','unknown','FINISHED',1798754093779,1798754093779,'','active','file:///old/place/runs/artifacts/7370c49a2a514860bd84cb6bb5858006/artifacts',1,NULL);
INSERT INTO "runs" VALUES('895fa56fb91c4e1ba4649651bf612e3a','rays · imported · seed 0 · Theirs','UNKNOWN','','','unknown','FINISHED',1798754117860,1798754117860,'','active','file:///old/place/runs/artifacts/895fa56fb91c4e1ba4649651bf612e3a/artifacts',1,NULL);
INSERT INTO "runs" VALUES('8d08d418e61548c5a761b7269a9d1a38','made · auto · seed 0 · mine','UNKNOWN','','','unknown','FINISHED',1798754161757,1798754161812,'','active','file:///old/place/runs/artifacts/8d08d418e61548c5a761b7269a9d1a38/artifacts',1,NULL);
INSERT INTO "runs" VALUES('66c4499bc0174a9bae6cefe2f7233be6','made · cw_parallel · seed 0 · savings','UNKNOWN','','','unknown','FINISHED',1798754169438,1798754169439,'','active','file:///old/place/runs/artifacts/66c4499bc0174a9bae6cefe2f7233be6/artifacts',1,NULL);
INSERT INTO "runs" VALUES('0027d95d583b4a4bbd1bcb7494810f5e','visits · auto · seed 0 · cw_parallel+auto [iterations=2000, speed=60, fleet=vans.csv]','UNKNOWN','','','unknown','FINISHED',1798754212890,1798754213046,'','active','file:///old/place/runs/artifacts/0027d95d583b4a4bbd1bcb7494810f5e/artifacts',1,NULL);
INSERT INTO "runs" VALUES('b6793cfd6aa645e783a8a08532924799','visits · auto · seed 0 · cw_parallel+auto [iterations=2000, max_vehicles=1, capacity=10, speed=60, unserved=allow]','UNKNOWN','','','unknown','FINISHED',1798754379796,1798754379947,'','active','file:///old/place/runs/artifacts/b6793cfd6aa645e783a8a08532924799/artifacts',1,NULL);
INSERT INTO "runs" VALUES('50ab456e24fd476eb794a7d7aae455de','rays · auto · seed 0 · cw_parallel+auto [iterations=2000, rule=max_stops(limit=1)]','UNKNOWN','','','unknown','FINISHED',1798754414163,1798754414405,'','active','file:///old/place/runs/artifacts/50ab456e24fd476eb794a7d7aae455de/artifacts',1,NULL);
INSERT INTO "runs" VALUES('5de3a6da5631489db5325230ab04eff3','rays · cw_parallel · seed 0 · start(overloaded#bf7fc8dd)','UNKNOWN','','','unknown','FAILED',1798754453267,1798754453267,'','active','file:///old/place/runs/artifacts/5de3a6da5631489db5325230ab04eff3/artifacts',1,NULL);
CREATE TABLE scheduler_leases (
	lease_key VARCHAR(255) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	ttl_seconds INTEGER NOT NULL, 
	CONSTRAINT scheduler_leases_pk PRIMARY KEY (lease_key)
);
CREATE TABLE scorer_tags (
	scorer_id VARCHAR(36) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT scorer_tag_pk PRIMARY KEY (scorer_id, "key"), 
	CONSTRAINT fk_scorer_tags_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE
);
CREATE TABLE scorer_versions (
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	serialized_scorer TEXT NOT NULL, 
	creation_time BIGINT, 
	CONSTRAINT scorer_version_pk PRIMARY KEY (scorer_id, scorer_version), 
	CONSTRAINT fk_scorer_versions_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE
);
CREATE TABLE scorers (
	experiment_id INTEGER NOT NULL, 
	scorer_name VARCHAR(256) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	CONSTRAINT scorer_pk PRIMARY KEY (scorer_id), 
	CONSTRAINT fk_scorers_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE "secrets" (
	secret_id VARCHAR(36) NOT NULL, 
	secret_name VARCHAR(255) NOT NULL, 
	encrypted_value BLOB NOT NULL, 
	wrapped_dek BLOB NOT NULL, 
	kek_version INTEGER NOT NULL, 
	masked_value VARCHAR(500) NOT NULL, 
	provider VARCHAR(64), 
	auth_config TEXT, 
	description TEXT, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT secrets_pk PRIMARY KEY (secret_id), 
	CONSTRAINT uq_secrets_workspace_secret_name UNIQUE (workspace, secret_name)
);
CREATE TABLE skill_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	CONSTRAINT skill_aliases_pk PRIMARY KEY (workspace, organization, name, alias), 
	CONSTRAINT skill_aliases_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_tags_pk PRIMARY KEY (workspace, organization, name, "key"), 
	CONSTRAINT skill_tags_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_version_tags_pk PRIMARY KEY (workspace, organization, name, version, "key"), 
	CONSTRAINT skill_version_tags_version_fkey FOREIGN KEY(workspace, organization, name, version) REFERENCES skill_versions (workspace, organization, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	source_type VARCHAR(20), 
	source VARCHAR(2048), 
	ref VARCHAR(2048), 
	subpath VARCHAR(2048), 
	digest VARCHAR(64), 
	status VARCHAR(20) DEFAULT 'active' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skill_versions_pk PRIMARY KEY (workspace, organization, name, version), 
	CONSTRAINT skill_versions_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skills (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	description TEXT, 
	icons JSON, 
	search_text TEXT, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skills_pk PRIMARY KEY (workspace, organization, name)
);
CREATE TABLE span_metrics (
	trace_id VARCHAR(50) NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT span_metrics_pk PRIMARY KEY (trace_id, span_id, "key"), 
	CONSTRAINT fk_span_metrics_span FOREIGN KEY(trace_id, span_id) REFERENCES spans (trace_id, span_id) ON DELETE CASCADE
);
CREATE TABLE "spans" (
	trace_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	parent_span_id VARCHAR(50), 
	name TEXT, 
	type VARCHAR(500), 
	status VARCHAR(50) NOT NULL, 
	start_time_unix_nano BIGINT NOT NULL, 
	end_time_unix_nano BIGINT, 
	duration_ns BIGINT GENERATED ALWAYS AS (end_time_unix_nano - start_time_unix_nano) STORED, 
	content TEXT NOT NULL, 
	input_cost FLOAT, 
	output_cost FLOAT, 
	total_cost FLOAT, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	CONSTRAINT spans_pk PRIMARY KEY (trace_id, span_id), 
	CONSTRAINT fk_spans_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_spans_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE sql_assessment_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_assessment_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_span_cost_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_span_cost_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_metric_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	trace_status VARCHAR(50), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	p50_value FLOAT, 
	p90_value FLOAT, 
	p99_value FLOAT, 
	CONSTRAINT sql_trace_metric_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_rollup_rebuild_queue (
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	rollup_family VARCHAR(50) NOT NULL, 
	CONSTRAINT sql_trace_rollup_rebuild_queue_pk PRIMARY KEY (experiment_id, rollup_day, rollup_family)
);
CREATE TABLE "tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT tag_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "tags" VALUES('status','ok','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('key','53cfcaa0a2971ab6c0d2','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('format','3','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('configuration','cw_parallel [iterations=9]','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('instance_sha256','0ebc97005501cc37fbd07f5f8a1bb98cba9d6d5bea5af6dfd67b3fa947ba52ea','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:49:07','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('attempt','b06627fe04444855a2be2d015a029bb3','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('folder','0000000000000000','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('version.numba','0.68.1','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('version.python','3.11.7','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('mlflow.runName','rays · cw_parallel · seed 0 · cw_parallel [iterations=9]','e920033caceb4db4abff693878a3c920');
INSERT INTO "tags" VALUES('status','ok','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('key','b2f5004ac5dee57d95f2','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('format','3','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4-28dac5b402084e00-51addee5158ebaf4-6c1cc87803eec8fd-ceb5fd49744527ee-f7f7a32a5887d86d-546248aa977471eb','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('configuration','cw_parallel+auto(passes=10000)+exact [iterations=9]','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('instance_sha256','0ebc97005501cc37fbd07f5f8a1bb98cba9d6d5bea5af6dfd67b3fa947ba52ea','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:49:07','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('attempt','a8d122f3c5fd4c18bb222fc4067ccb91','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('folder','0000000000000000','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('version.numba','0.68.1','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('version.python','3.11.7','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('version.improver_auto','cvrp-lab 0.2.0','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('version.improver_exact','cvrp-lab 0.2.0','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('mlflow.runName','rays · exact · seed 0 · cw_parallel+auto(passes=10000)+exact [iterations=9]','90501c2979a74049a9c9a0dde96bf59f');
INSERT INTO "tags" VALUES('status','ok','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('key','c77e7d137d82be9005ca','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('format','3','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('configuration','cw_parallel [capacity=10, distances=roads.csv]','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('instance_sha256','f69c759d1feb9c420ca582d758512a15df331d56a0b4516155bc813be4a0c8bd','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:52:43','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('attempt','1902781436a74775a47bbf5ae0d1a504','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('folder','0000000000000000','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('version.numba','0.68.1','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('version.python','3.11.7','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('mlflow.runName','orders · cw_parallel · seed 0 · cw_parallel [capacity=10, distances=roads.csv]','8c678e1a803b4800803a71f2a95f7cc3');
INSERT INTO "tags" VALUES('status','failed','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('error','unreadable.vrp: distances= goes with a customer table, but this is a VRPLIB file','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('key','ebadd4c5622306a70117','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('format','3','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('configuration','cw_parallel [capacity=10, distances=roads.csv]','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:52:43','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('attempt','9561dcd514fa4cb3af96a1d6bfc285ed','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('folder','0000000000000000','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('version.numba','0.68.1','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('version.python','3.11.7','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('mlflow.runName','unreadable · cw_parallel · seed 0 · cw_parallel [capacity=10, distances=roads.csv]','c2b27a2c80d844eaab8c1d9640d03d0c');
INSERT INTO "tags" VALUES('status','ok','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('key','e2682a2eb4ffc17e6754','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('format','3','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4-28dac5b402084e00-6c1cc87803eec8fd-980fd4056941fd18-54e3d4f57f880b72-f7f7a32a5887d86d-546248aa977471eb','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('configuration','cw_parallel+auto(ruin=[strings,radial], order=far) [iterations=2000]','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('instance_sha256','0ebc97005501cc37fbd07f5f8a1bb98cba9d6d5bea5af6dfd67b3fa947ba52ea','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:53:22','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('attempt','4addfa8f57bf407fbe7f8c2de0d1ca05','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('folder','0000000000000000','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.numba','0.68.1','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.python','3.11.7','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.improver_auto','cvrp-lab 0.2.0','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.ruin_strings','cvrp-lab 0.2.0','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.ruin_radial','cvrp-lab 0.2.0','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('version.order_far','cvrp-lab 0.2.0','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('mlflow.runName','rays · auto · seed 0 · cw_parallel+auto(ruin=[strings,radial], order=far) [iterations=2000]','1d145311594b4aa08c7322d6a12fbdcd');
INSERT INTO "tags" VALUES('status','ok','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('key','bf27501759b0dea7cc76','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('format','3','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('configuration','cw_parallel [capacity=10, shift=60, speed=60, service=5, open_routes=True, vehicle_cost=7]','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('instance_sha256','0a5b00786f9c2217f3d00e6673f3d5cd3955b3004cae4c8dc2c18f5e99c4d2b3','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:54:20','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('attempt','ddae954c9f824990abc29ec083ef4a12','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('folder','0000000000000000','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('version.numba','0.68.1','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('version.python','3.11.7','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('mlflow.runName','day · cw_parallel · seed 0 · cw_parallel [capacity=10, shift=60, speed=60, service=5, open_routes=True, vehicle_cost=7]','b0b5a30340074dd7b2947351f40693ff');
INSERT INTO "tags" VALUES('status','ok','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('key','b12b6e7b927069821258','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('format','3','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('origin','reported','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('instance_sha256','0ebc97005501cc37fbd07f5f8a1bb98cba9d6d5bea5af6dfd67b3fa947ba52ea','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:54:51','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('attempt','2cb16e5a4ba24ed8a31cb1af88e38086','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('folder','0000000000000000','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('version.numba','0.68.1','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('version.python','3.11.7','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('mlflow.runName','rays · reported · seed 0 · Paper','7370c49a2a514860bd84cb6bb5858006');
INSERT INTO "tags" VALUES('status','ok','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('key','f23254c761370b46babd','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('format','3','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('origin','imported','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('instance_sha256','0ebc97005501cc37fbd07f5f8a1bb98cba9d6d5bea5af6dfd67b3fa947ba52ea','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:55:15','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('attempt','cf7a772a39084d5c9d060d7fd6a7b91d','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('folder','0000000000000000','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('version.numba','0.68.1','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('version.python','3.11.7','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('mlflow.runName','rays · imported · seed 0 · Theirs','895fa56fb91c4e1ba4649651bf612e3a');
INSERT INTO "tags" VALUES('status','ok','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('key','7f1e087207a1e3a253d6','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('format','3','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4-28dac5b402084e00-object-ceb5fd49744527ee-f7f7a32a5887d86d-546248aa977471eb-179f427783aaef83','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('configuration','cw_parallel+auto(ruin=Near(size=3)) [iterations=2000]','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('instance_sha256','60630b33e82237a45d87ae3acfbd64f0446265ec7a195218333247507cb62bbc','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:55:37','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('attempt','a1cc829f05bd445b92615cbacba6809c','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('folder','0000000000000000','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('version.numba','0.68.1','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('version.python','3.11.7','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('version.improver_auto','cvrp-lab 0.2.0','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('mlflow.runName','made · auto · seed 0 · mine','8d08d418e61548c5a761b7269a9d1a38');
INSERT INTO "tags" VALUES('status','ok','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('key','c0e8c4b063c82ca17e91','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('format','3','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4-10f6800d1d99f936','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('configuration','cw_parallel [iterations=2000]','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('instance_sha256','60630b33e82237a45d87ae3acfbd64f0446265ec7a195218333247507cb62bbc','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:55:37','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('attempt','50429217e9004ccdb2918f8e8630cc86','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('folder','0000000000000000','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('version.numba','0.68.1','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('version.python','3.11.7','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('mlflow.runName','made · cw_parallel · seed 0 · savings','66c4499bc0174a9bae6cefe2f7233be6');
INSERT INTO "tags" VALUES('status','ok','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('key','b41331e676ba6945cbac','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('format','3','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4-28dac5b402084e00-6c1cc87803eec8fd-ceb5fd49744527ee-f7f7a32a5887d86d-546248aa977471eb','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('configuration','cw_parallel+auto [iterations=2000, speed=60, fleet=vans.csv]','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('instance_sha256','58389b2a95c40c429056e337501bfb5cb5e53b769f8d57f0df3e33a6e4ab4632','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:56:17','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('attempt','0a7e4ebcdb4947e8b342d871355b5147','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('folder','0000000000000000','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('version.numba','0.68.1','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('version.python','3.11.7','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('version.improver_auto','cvrp-lab 0.2.0','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('mlflow.runName','visits · auto · seed 0 · cw_parallel+auto [iterations=2000, speed=60, fleet=vans.csv]','0027d95d583b4a4bbd1bcb7494810f5e');
INSERT INTO "tags" VALUES('status','ok','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('key','bbc60c0770bb211b586f','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('format','3','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4-28dac5b402084e00-6c1cc87803eec8fd-ceb5fd49744527ee-f7f7a32a5887d86d-546248aa977471eb','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('configuration','cw_parallel+auto [iterations=2000, max_vehicles=1, capacity=10, speed=60, unserved=allow]','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('instance_sha256','54756d968d907fd197e1fb4ff0b3778f4cc249faedbe47dac427a0919e02d3ee','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:59:08','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('attempt','47c849855490417b8772c9beea981f26','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('folder','0000000000000000','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('version.numba','0.68.1','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('version.python','3.11.7','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('version.improver_auto','cvrp-lab 0.2.0','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('mlflow.runName','visits · auto · seed 0 · cw_parallel+auto [iterations=2000, max_vehicles=1, capacity=10, speed=60, unserved=allow]','b6793cfd6aa645e783a8a08532924799');
INSERT INTO "tags" VALUES('status','ok','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('key','059601ad8b45ae8dc332','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('format','3','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('code','51addee5158ebaf4-28dac5b402084e00-6c1cc87803eec8fd-ceb5fd49744527ee-f7f7a32a5887d86d-546248aa977471eb-cfc10a2b4ebe8682','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('configuration','cw_parallel+auto [iterations=2000, rule=max_stops(limit=1)]','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('rule','max_stops(limit=1)#abe02661','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('instance_sha256','0ebc97005501cc37fbd07f5f8a1bb98cba9d6d5bea5af6dfd67b3fa947ba52ea','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('sweep','2026-12-31 21:59:55','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('attempt','52fc17dc799e4d14a9fb1dea83bff4ea','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('folder','0000000000000000','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('version.numba','0.68.1','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('version.python','3.11.7','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('version.constructor_cw_parallel','cvrp-lab 0.2.0','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('version.improver_auto','cvrp-lab 0.2.0','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('version.rule_max_stops','cvrp-lab 0.2.0','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('mlflow.runName','rays · auto · seed 0 · cw_parallel+auto [iterations=2000, rule=max_stops(limit=1)]','50ab456e24fd476eb794a7d7aae455de');
INSERT INTO "tags" VALUES('status','infeasible','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('error','route 1 carries 20, which is 10 above the capacity 10','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('key','a3b5b80bb43fd9ea07ae','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('format','3','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('configuration','start(overloaded#bf7fc8dd)','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('instance_sha256','0ebc97005501cc37fbd07f5f8a1bb98cba9d6d5bea5af6dfd67b3fa947ba52ea','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('sweep','2026-12-31 22:00:31','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('attempt','d62ad21fb6754ec89617baea52a7a91e','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('folder','0000000000000000','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('version.cvrp-lab','0.2.0','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('version.numba','0.68.1','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('version.numpy','2.4.6','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('version.highspy','1.16.1','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('version.python','3.11.7','5de3a6da5631489db5325230ab04eff3');
INSERT INTO "tags" VALUES('mlflow.runName','rays · cw_parallel · seed 0 · start(overloaded#bf7fc8dd)','5de3a6da5631489db5325230ab04eff3');
CREATE TABLE "trace_info" (
	request_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	timestamp_ms BIGINT NOT NULL, 
	execution_time_ms BIGINT, 
	status VARCHAR(50) NOT NULL, 
	client_request_id VARCHAR(50), 
	request_preview VARCHAR(1000), 
	response_preview VARCHAR(1000), 
	db_payload_generation INTEGER DEFAULT '0' NOT NULL, trace_name VARCHAR(4096), session_id VARCHAR(250), input_tokens BIGINT, output_tokens BIGINT, total_tokens BIGINT, cache_read_input_tokens BIGINT, cache_creation_input_tokens BIGINT, cache_creation_input_tokens_above_1hr BIGINT, input_cost FLOAT, output_cost FLOAT, total_cost FLOAT, 
	CONSTRAINT trace_info_pk PRIMARY KEY (request_id), 
	CONSTRAINT fk_trace_info_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE trace_metrics (
	request_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT trace_metrics_pk PRIMARY KEY (request_id, "key"), 
	CONSTRAINT fk_trace_metrics_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_request_metadata" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_request_metadata_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_request_metadata_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_tag_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_tags_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE webhook_events (
	webhook_id VARCHAR(256) NOT NULL, 
	entity VARCHAR(50) NOT NULL, 
	action VARCHAR(50) NOT NULL, 
	CONSTRAINT webhook_event_pk PRIMARY KEY (webhook_id, entity, action), 
	FOREIGN KEY(webhook_id) REFERENCES webhooks (webhook_id) ON DELETE cascade
);
CREATE TABLE "webhooks" (
	webhook_id VARCHAR(256) NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	description VARCHAR(1000), 
	url VARCHAR(500) NOT NULL, 
	status VARCHAR(20) DEFAULT 'ACTIVE' NOT NULL, 
	secret VARCHAR(1000), 
	creation_timestamp BIGINT, 
	last_updated_timestamp BIGINT, 
	deleted_timestamp BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT webhook_pk PRIMARY KEY (webhook_id)
);
CREATE TABLE workspaces (
	name VARCHAR(63) NOT NULL, 
	description TEXT, 
	default_artifact_root TEXT, trace_archival_location TEXT, trace_archival_retention VARCHAR(32), 
	CONSTRAINT workspaces_pk PRIMARY KEY (name)
);
INSERT INTO "workspaces" VALUES('default','Default workspace for legacy resources',NULL,NULL,NULL);
CREATE INDEX index_metrics_run_uuid ON metrics (run_uuid);
CREATE INDEX index_latest_metrics_run_uuid ON latest_metrics (run_uuid);
CREATE INDEX index_inputs_input_uuid ON inputs (input_uuid);
CREATE INDEX index_inputs_destination_type_destination_id_source_type ON inputs (destination_type, destination_id, source_type);
CREATE INDEX index_params_run_uuid ON params (run_uuid);
CREATE INDEX index_trace_tags_request_id ON trace_tags (request_id);
CREATE INDEX index_trace_request_metadata_request_id ON trace_request_metadata (request_id);
CREATE INDEX index_tags_run_uuid ON tags (run_uuid);
CREATE INDEX index_datasets_dataset_uuid ON datasets (dataset_uuid);
CREATE INDEX index_datasets_experiment_id_dataset_source_type ON datasets (experiment_id, dataset_source_type);
CREATE INDEX index_logged_model_metrics_model_id ON logged_model_metrics (model_id);
CREATE INDEX index_entity_associations_association_id ON entity_associations (association_id);
CREATE INDEX index_entity_associations_reverse_lookup ON entity_associations (destination_type, destination_id, source_type, source_id);
CREATE INDEX idx_webhook_events_entity ON webhook_events (entity);
CREATE INDEX idx_webhook_events_action ON webhook_events (action);
CREATE INDEX idx_webhook_events_entity_action ON webhook_events (entity, action);
CREATE UNIQUE INDEX index_scorers_experiment_id_scorer_name ON scorers (experiment_id, scorer_name);
CREATE INDEX index_scorer_versions_scorer_id ON scorer_versions (scorer_id);
CREATE INDEX index_evaluation_dataset_tags_dataset_id ON evaluation_dataset_tags (dataset_id);
CREATE INDEX index_evaluation_dataset_records_dataset_id ON evaluation_dataset_records (dataset_id);
CREATE INDEX index_endpoint_model_mappings_endpoint_id ON endpoint_model_mappings (endpoint_id);
CREATE INDEX index_endpoint_model_mappings_model_definition_id ON endpoint_model_mappings (model_definition_id);
CREATE INDEX index_endpoint_tags_endpoint_id ON endpoint_tags (endpoint_id);
CREATE INDEX index_trace_metrics_request_id ON trace_metrics (request_id);
CREATE UNIQUE INDEX unique_endpoint_model_linkage_mapping ON endpoint_model_mappings (endpoint_id, model_definition_id, linkage_type);
CREATE INDEX index_span_metrics_trace_id_span_id ON span_metrics (trace_id, span_id);
CREATE INDEX index_evaluation_datasets_name ON evaluation_datasets (name);
CREATE INDEX index_evaluation_datasets_created_time ON evaluation_datasets (created_time);
CREATE INDEX idx_webhooks_name ON webhooks (name);
CREATE INDEX idx_webhooks_status ON webhooks (status);
CREATE TRIGGER prevent_secrets_aad_mutation
BEFORE UPDATE ON secrets
FOR EACH ROW
WHEN OLD.secret_id != NEW.secret_id OR OLD.secret_name != NEW.secret_name
BEGIN
    SELECT RAISE(ABORT, 'secret_id and secret_name are immutable (used as AAD in encryption)');
END;
CREATE INDEX index_model_definitions_provider ON model_definitions (provider);
CREATE INDEX index_model_definitions_secret_id ON model_definitions (secret_id);
CREATE INDEX index_jobs_name_status_creation_time ON jobs (job_name, workspace, status, creation_time);
CREATE INDEX idx_experiments_workspace ON experiments (workspace);
CREATE INDEX idx_registered_models_workspace ON registered_models (workspace);
CREATE INDEX idx_experiments_workspace_creation_time ON experiments (workspace, creation_time);
CREATE INDEX idx_evaluation_datasets_workspace ON evaluation_datasets (workspace);
CREATE INDEX idx_webhooks_workspace ON webhooks (workspace);
CREATE INDEX idx_secrets_workspace ON secrets (workspace);
CREATE INDEX idx_endpoints_workspace ON endpoints (workspace);
CREATE INDEX idx_model_definitions_workspace ON model_definitions (workspace);
CREATE INDEX idx_budget_policies_workspace ON budget_policies (workspace);
CREATE INDEX index_issues_experiment_id ON issues (experiment_id);
CREATE INDEX index_issues_source_run_id ON issues (source_run_id);
CREATE INDEX index_issues_status ON issues (status);
CREATE INDEX index_metrics_run_uuid_key_step ON metrics (run_uuid, "key", step);
CREATE INDEX idx_guardrails_workspace ON guardrails (workspace);
CREATE INDEX idx_guardrails_scorer ON guardrails (scorer_id, scorer_version);
CREATE INDEX idx_guardrail_configs_endpoint_id ON guardrail_configs (endpoint_id);
CREATE INDEX idx_guardrail_configs_guardrail_id ON guardrail_configs (guardrail_id);
CREATE INDEX idx_model_version_tags_workspace_name_version ON model_version_tags (workspace, name, version);
CREATE INDEX idx_registered_model_tags_workspace_name ON registered_model_tags (workspace, name);
CREATE INDEX index_label_schemas_experiment_id ON label_schemas (experiment_id);
CREATE INDEX index_review_queues_experiment_id ON review_queues (experiment_id);
CREATE INDEX index_review_queue_users_user_id ON review_queue_users (user_id);
CREATE INDEX index_review_queue_items_queue_id_status ON review_queue_items (queue_id, status);
CREATE INDEX index_review_queue_items_item_id ON review_queue_items (item_id);
CREATE INDEX index_review_queue_label_schemas_schema_id ON review_queue_label_schemas (schema_id);
CREATE INDEX idx_mcp_server_versions_latest ON mcp_server_versions (workspace, name, status, version_major DESC, version_minor DESC, version_patch DESC);
CREATE INDEX ix_mcp_access_endpoints_server_name ON mcp_access_endpoints (workspace, server_name);
CREATE INDEX ix_mcp_access_endpoints_version ON mcp_access_endpoints (workspace, server_name, server_version);
CREATE INDEX ix_mcp_access_endpoints_alias ON mcp_access_endpoints (workspace, server_name, server_alias);
CREATE INDEX idx_budget_policies_target_value ON budget_policies (target_value);
CREATE INDEX index_trace_info_experiment_id_timestamp_ms ON trace_info (experiment_id, timestamp_ms);
CREATE INDEX index_trace_info_timestamp_ms_request_id ON trace_info (timestamp_ms, request_id);
CREATE INDEX index_assessments_assessment_type ON assessments (assessment_type);
CREATE INDEX index_assessments_trace_id_created_timestamp ON assessments (trace_id, created_timestamp);
CREATE INDEX index_assessments_last_updated_timestamp ON assessments (last_updated_timestamp);
CREATE INDEX index_assessments_run_id_created_timestamp ON assessments (run_id, created_timestamp);
CREATE INDEX index_spans_experiment_id_status_type ON spans (experiment_id, status, type);
CREATE INDEX index_spans_experiment_id_start_time ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX index_spans_experiment_id_duration ON spans (experiment_id, duration_ns);
CREATE INDEX index_spans_experiment_id_type_status ON spans (experiment_id, type, status);
CREATE INDEX index_trace_info_experiment_id_session_id ON trace_info (experiment_id, session_id);
CREATE INDEX idx_trace_rollups_lookup ON sql_trace_metric_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, trace_status);
CREATE INDEX idx_span_cost_rollups_lookup ON sql_span_cost_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, model_name, model_provider);
CREATE INDEX idx_assessment_rollups_lookup ON sql_assessment_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set);
CREATE INDEX idx_spans_cost_trace_time_cover ON spans (trace_id, start_time_unix_nano);
CREATE INDEX idx_spans_cost_exp_time_cover ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX idx_assessments_exp_trace_ts ON assessments (experiment_id, trace_timestamp_ms);
CREATE INDEX idx_assessments_exp_trace_ts_name ON assessments (experiment_id, trace_timestamp_ms, name);
CREATE INDEX idx_assessments_exp_name_valid ON assessments (experiment_id, name, valid);
CREATE INDEX index_job_locks_job_id ON job_locks (job_id);
CREATE INDEX index_jobs_status_lease_expires_at ON jobs (status, lease_expires_at);
CREATE INDEX ix_skill_versions_latest_lookup ON skill_versions (workspace, organization, name, status, version);
CREATE INDEX ix_skill_versions_digest ON skill_versions (workspace, organization, name, digest);
CREATE INDEX index_issues_experiment_last_seen ON issues (experiment_id, last_seen_timestamp);
CREATE INDEX index_issues_experiment_updated ON issues (experiment_id, last_updated_timestamp);
CREATE INDEX index_issue_categories_hash ON issue_categories (category_hash);
COMMIT;
