BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE api_tokens (
	id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	digest VARCHAR(64) NOT NULL, 
	endpoints JSON NOT NULL, 
	allows_all BOOLEAN NOT NULL, 
	used_at DATETIME, 
	revoked_at DATETIME, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_api_tokens PRIMARY KEY (id), 
	CONSTRAINT uq_api_tokens_digest UNIQUE (digest)
);
INSERT INTO "api_tokens" VALUES(1,'Paywall','0c904a781ed1f8d11e85a424fa2f32f1381c25c5a6da02e804698cdcc33a6279','["content-access/list"]',0,NULL,NULL,'2026-05-14 09:00:00.000000');
INSERT INTO "api_tokens" VALUES(2,'test','8d96fa8f281955b81c498e93fad4245ad9bd0f2e28ec73c38e311a1e777e41cd','["content-access/list"]',0,NULL,NULL,'2027-03-10 09:00:00.000000');
CREATE TABLE audit_log (
	id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	action VARCHAR(80) NOT NULL, 
	actor_id INTEGER, 
	token_id INTEGER, 
	customer_id INTEGER, 
	rows JSON NOT NULL, 
	CONSTRAINT pk_audit_log PRIMARY KEY (id), 
	CONSTRAINT fk_audit_log_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_customer_id FOREIGN KEY(customer_id) REFERENCES users (id), 
	CONSTRAINT fk_audit_log_token_id FOREIGN KEY(token_id) REFERENCES api_tokens (id)
);
INSERT INTO "audit_log" VALUES(1,'2026-05-14 09:00:00.000000','admin_tokens.create_view',5,NULL,NULL,'{"api_tokens/1": {}}');
INSERT INTO "audit_log" VALUES(2,'2026-11-15 08:05:00.000000','admin_payments.refund',5,NULL,11,'{"payments/7": {"status": ["paid", "refunded"], "refunded_amount": [0, 10000]}}');
INSERT INTO "audit_log" VALUES(3,'2026-12-10 08:30:00.000000','admin_payments.create_view',5,NULL,2,'{"payments/8": {"status": ["pending", "paid"]}, "subscriptions/13": {}, "families/3": {}}');
INSERT INTO "audit_log" VALUES(4,'2027-03-04 05:18:00.000000','admin_payments.mark',5,NULL,9,'{"payments/12": {"status": ["pending", "paid"]}}');
INSERT INTO "audit_log" VALUES(5,'2027-03-08 07:46:00.000000','admin_webhooks.create_view',5,NULL,NULL,'{"webhook_endpoints/1": {}, "webhook_endpoints/2": {}}');
INSERT INTO "audit_log" VALUES(6,'2027-03-09 08:23:00.000000','admin_payments.create_view',5,NULL,40,'{"users/40": {}, "payments/18": {}}');
CREATE TABLE auto_renewals (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	family_id INTEGER, 
	is_on BOOLEAN NOT NULL, 
	customer_ref VARCHAR(255) NOT NULL, 
	card_ref VARCHAR(255) NOT NULL, 
	card_label VARCHAR(100) NOT NULL, 
	check_at DATETIME NOT NULL, 
	announced_for DATETIME, 
	payment_id INTEGER, 
	renews_from DATETIME, 
	declines INTEGER NOT NULL, 
	CONSTRAINT pk_auto_renewals PRIMARY KEY (id), 
	CONSTRAINT fk_auto_renewals_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_auto_renewals_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_auto_renewals_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_auto_renewals_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_auto_renewals_family_id UNIQUE (family_id), 
	CONSTRAINT uq_auto_renewals_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_auto_renewals_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "auto_renewals" VALUES(1,1,8,1,1,'demo','good','Visa •••• 4242','2026-09-15 05:28:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,0);
INSERT INTO "auto_renewals" VALUES(2,2,5,NULL,1,'demo','failing','Visa •••• 0341','2027-03-11 09:00:00.000000','2027-03-11 04:32:00.000000',19,'2027-03-11 04:32:00.000000',1);
CREATE TABLE card_attempts (
	id INTEGER NOT NULL, 
	"key" VARCHAR(32) NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	payment_id INTEGER, 
	renewal_id INTEGER, 
	session_ref VARCHAR(255), 
	session_url TEXT, 
	intent_ref VARCHAR(255), 
	is_accepted BOOLEAN NOT NULL, 
	is_disputed BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	check_at DATETIME NOT NULL, 
	CONSTRAINT pk_card_attempts PRIMARY KEY (id), 
	CONSTRAINT ck_card_attempts_subject CHECK ((kind = 'new_card') = (payment_id IS NULL)), 
	CONSTRAINT fk_card_attempts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_card_attempts_renewal_id FOREIGN KEY(renewal_id) REFERENCES auto_renewals (id), 
	CONSTRAINT uq_card_attempts_key UNIQUE ("key"), 
	CONSTRAINT ck_card_attempts_attemptkind CHECK (kind IN ('checkout', 'off_session', 'new_card')), 
	CONSTRAINT ck_card_attempts_attemptstate CHECK (state IN ('open', 'succeeded', 'failed'))
);
INSERT INTO "card_attempts" VALUES(1,'jwkqccojkb2lcb9s4tbgap9xoe40zbvh','checkout','succeeded',2,NULL,'jwkqccojkb2lcb9s4tbgap9xoe40zbvh','http://portal.test/demo/bank/jwkqccojkb2lcb9s4tbgap9xoe40zbvh','good',1,0,'2025-09-16 06:00:00.000000','2025-09-16 06:05:00.000000');
INSERT INTO "card_attempts" VALUES(2,'nq9fer2cpw24rqy40mhsmbqkj9p355sd','checkout','succeeded',3,NULL,'nq9fer2cpw24rqy40mhsmbqkj9p355sd','http://portal.test/demo/bank/nq9fer2cpw24rqy40mhsmbqkj9p355sd','failing',1,0,'2026-03-11 04:32:00.000000','2026-03-11 04:37:00.000000');
INSERT INTO "card_attempts" VALUES(3,'xwfssbdxi3to8ldccb3yn6t2wdbkb4v8','off_session','succeeded',5,1,NULL,NULL,'good',1,0,'2026-09-15 05:28:00.000000','2026-09-15 05:33:00.000000');
INSERT INTO "card_attempts" VALUES(4,'d8q8ek5jvuvvxui7drsim7c3wadxn5z5','off_session','failed',19,2,NULL,NULL,'failing',0,0,'2027-03-10 09:00:00.000000','2027-03-10 09:05:00.000000');
CREATE TABLE child_options (
	id INTEGER NOT NULL, 
	family_type_id INTEGER NOT NULL, 
	child_type_id INTEGER NOT NULL, 
	price BIGINT, 
	CONSTRAINT pk_child_options PRIMARY KEY (id), 
	CONSTRAINT fk_child_options_child_type_id FOREIGN KEY(child_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_child_options_family_type_id FOREIGN KEY(family_type_id) REFERENCES family_types (id)
);
INSERT INTO "child_options" VALUES(1,1,3,NULL);
INSERT INTO "child_options" VALUES(2,2,3,NULL);
INSERT INTO "child_options" VALUES(3,3,3,NULL);
INSERT INTO "child_options" VALUES(4,4,3,6150);
INSERT INTO "child_options" VALUES(5,4,4,12300);
INSERT INTO "child_options" VALUES(6,5,3,NULL);
CREATE TABLE content_access (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	description VARCHAR(100) NOT NULL, 
	CONSTRAINT pk_content_access PRIMARY KEY (id), 
	CONSTRAINT uq_content_access_code UNIQUE (code)
);
INSERT INTO "content_access" VALUES(1,'web','All articles');
INSERT INTO "content_access" VALUES(2,'club','Club events and podcasts');
CREATE TABLE families (
	id INTEGER NOT NULL, 
	owner_id INTEGER NOT NULL, 
	name VARCHAR(100), 
	offered_to_id INTEGER, 
	created_at DATETIME NOT NULL, 
	invitations_sent INTEGER NOT NULL, 
	invitations_since DATETIME, 
	CONSTRAINT pk_families PRIMARY KEY (id), 
	CONSTRAINT fk_families_offered_to_id FOREIGN KEY(offered_to_id) REFERENCES users (id), 
	CONSTRAINT fk_families_owner_id FOREIGN KEY(owner_id) REFERENCES users (id)
);
INSERT INTO "families" VALUES(1,1,NULL,NULL,'2025-09-16 06:00:00.000000',0,NULL);
INSERT INTO "families" VALUES(2,9,NULL,4,'2026-04-04 04:20:00.000000',0,NULL);
INSERT INTO "families" VALUES(3,2,'Lumen Studio',NULL,'2026-12-10 08:30:00.000000',1,'2027-03-07 07:09:00.000000');
INSERT INTO "families" VALUES(4,26,NULL,NULL,'2027-01-24 06:15:00.000000',1,'2027-03-09 08:23:00.000000');
INSERT INTO "families" VALUES(5,10,NULL,NULL,'2027-02-08 05:30:00.000000',0,NULL);
CREATE TABLE family_history (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	change VARCHAR(40) NOT NULL, 
	actor_kind VARCHAR(40) NOT NULL, 
	actor_id INTEGER, 
	person_id INTEGER, 
	details JSON NOT NULL, 
	CONSTRAINT pk_family_history PRIMARY KEY (id), 
	CONSTRAINT fk_family_history_actor_id FOREIGN KEY(actor_id) REFERENCES users (id), 
	CONSTRAINT fk_family_history_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_history_person_id FOREIGN KEY(person_id) REFERENCES users (id), 
	CONSTRAINT ck_family_history_actorkind CHECK (actor_kind IN ('customer', 'staff', 'api', 'system'))
);
INSERT INTO "family_history" VALUES(1,1,'2025-09-16 06:00:00.000000','started','customer',1,NULL,'{"count": 4}');
INSERT INTO "family_history" VALUES(2,1,'2025-09-17 06:37:00.000000','activated','customer',7,7,'{}');
INSERT INTO "family_history" VALUES(3,1,'2026-02-03 07:20:00.000000','activated','customer',8,8,'{}');
INSERT INTO "family_history" VALUES(4,2,'2026-04-04 04:20:00.000000','started','customer',9,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(5,2,'2026-04-04 04:20:00.000000','activated','customer',4,4,'{}');
INSERT INTO "family_history" VALUES(6,2,'2026-04-04 04:20:00.000000','manager_added','customer',9,NULL,'{"email": "pavel.hora@example.com"}');
INSERT INTO "family_history" VALUES(7,1,'2026-09-15 05:28:00.000000','renewed','system',NULL,NULL,'{"end_at": "2027-09-16T06:00:00Z", "count": 2}');
INSERT INTO "family_history" VALUES(8,3,'2026-12-10 08:30:00.000000','started','staff',5,NULL,'{"count": 33}');
INSERT INTO "family_history" VALUES(9,3,'2026-12-11 04:07:00.000000','named','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(10,3,'2026-12-11 04:07:00.000000','join_link_set','customer',2,NULL,'{}');
INSERT INTO "family_history" VALUES(11,3,'2026-12-11 04:07:00.000000','activated','customer',12,12,'{}');
INSERT INTO "family_history" VALUES(12,3,'2026-12-12 04:44:00.000000','activated','customer',13,13,'{}');
INSERT INTO "family_history" VALUES(13,3,'2026-12-15 06:35:00.000000','activated','customer',14,14,'{}');
INSERT INTO "family_history" VALUES(14,3,'2026-12-19 04:03:00.000000','activated','customer',15,15,'{}');
INSERT INTO "family_history" VALUES(15,3,'2026-12-22 05:54:00.000000','activated','customer',16,16,'{}');
INSERT INTO "family_history" VALUES(16,3,'2026-12-26 08:22:00.000000','activated','customer',17,17,'{}');
INSERT INTO "family_history" VALUES(17,3,'2026-12-29 05:13:00.000000','activated','customer',18,18,'{}');
INSERT INTO "family_history" VALUES(18,3,'2027-01-02 07:41:00.000000','activated','customer',19,19,'{}');
INSERT INTO "family_history" VALUES(19,3,'2027-01-05 04:32:00.000000','activated','customer',20,20,'{}');
INSERT INTO "family_history" VALUES(20,3,'2027-01-09 07:00:00.000000','activated','customer',21,21,'{}');
INSERT INTO "family_history" VALUES(21,3,'2027-01-12 08:51:00.000000','activated','customer',22,22,'{}');
INSERT INTO "family_history" VALUES(22,3,'2027-01-16 06:19:00.000000','activated','customer',23,23,'{}');
INSERT INTO "family_history" VALUES(23,3,'2027-01-19 08:10:00.000000','activated','customer',24,24,'{}');
INSERT INTO "family_history" VALUES(24,3,'2027-01-23 05:38:00.000000','activated','customer',25,25,'{}');
INSERT INTO "family_history" VALUES(25,4,'2027-01-24 06:15:00.000000','started','customer',26,NULL,'{"count": 3}');
INSERT INTO "family_history" VALUES(26,3,'2027-01-26 07:29:00.000000','activated','customer',27,27,'{}');
INSERT INTO "family_history" VALUES(27,3,'2027-01-30 04:57:00.000000','activated','customer',28,28,'{}');
INSERT INTO "family_history" VALUES(28,3,'2027-02-02 06:48:00.000000','activated','customer',29,29,'{}');
INSERT INTO "family_history" VALUES(29,3,'2027-02-06 04:16:00.000000','activated','customer',30,30,'{}');
INSERT INTO "family_history" VALUES(30,5,'2027-02-08 05:30:00.000000','started','customer',10,NULL,'{"count": 1}');
INSERT INTO "family_history" VALUES(31,3,'2027-02-09 06:07:00.000000','activated','customer',31,31,'{}');
INSERT INTO "family_history" VALUES(32,3,'2027-02-13 08:35:00.000000','activated','customer',32,32,'{}');
INSERT INTO "family_history" VALUES(33,3,'2027-02-16 05:26:00.000000','activated','customer',33,33,'{}');
INSERT INTO "family_history" VALUES(34,3,'2027-02-20 07:54:00.000000','activated','customer',34,34,'{}');
INSERT INTO "family_history" VALUES(35,3,'2027-02-23 04:45:00.000000','activated','customer',35,35,'{}');
INSERT INTO "family_history" VALUES(36,4,'2027-02-26 06:36:00.000000','activated','customer',36,36,'{}');
INSERT INTO "family_history" VALUES(37,3,'2027-02-27 07:13:00.000000','activated','customer',37,37,'{}');
INSERT INTO "family_history" VALUES(38,3,'2027-03-02 04:04:00.000000','activated','customer',38,38,'{}');
INSERT INTO "family_history" VALUES(39,3,'2027-03-05 05:55:00.000000','removed','customer',2,12,'{}');
INSERT INTO "family_history" VALUES(40,3,'2027-03-05 05:55:00.000000','manager_added','customer',2,NULL,'{"email": "alex.berg@lumen.example.com"}');
INSERT INTO "family_history" VALUES(41,3,'2027-03-05 05:55:00.000000','seats_added','customer',2,NULL,'{"count": 2}');
INSERT INTO "family_history" VALUES(42,2,'2027-03-06 06:32:00.000000','renewed','customer',9,NULL,'{"end_at": "2028-04-04T04:20:00Z", "count": 1}');
INSERT INTO "family_history" VALUES(43,2,'2027-03-06 06:32:00.000000','offered','customer',9,4,'{}');
INSERT INTO "family_history" VALUES(44,3,'2027-03-07 07:09:00.000000','invited','customer',2,NULL,'{"count": 1, "email": "iris.moreau@lumen.example.com"}');
INSERT INTO "family_history" VALUES(45,1,'2027-03-08 07:46:00.000000','noted','customer',1,NULL,'{}');
INSERT INTO "family_history" VALUES(46,4,'2027-03-09 08:23:00.000000','invited','customer',26,NULL,'{"count": 1, "email": "tomas@example.com"}');
CREATE TABLE family_managers (
	family_id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_family_managers PRIMARY KEY (family_id, user_id), 
	CONSTRAINT fk_family_managers_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_family_managers_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "family_managers" VALUES(2,4);
INSERT INTO "family_managers" VALUES(3,13);
CREATE TABLE family_types (
	id INTEGER NOT NULL, 
	parent_type_id INTEGER NOT NULL, 
	count INTEGER, 
	donation_method VARCHAR(40) NOT NULL, 
	days INTEGER, 
	is_paid BOOLEAN NOT NULL, 
	link_lifetime VARCHAR(20), 
	swaps_per_term INTEGER, 
	grace VARCHAR(20), 
	CONSTRAINT pk_family_types PRIMARY KEY (id), 
	CONSTRAINT ck_family_types_days CHECK ((donation_method = 'fixed_days') = (days IS NOT NULL)), 
	CONSTRAINT ck_family_types_count CHECK (count BETWEEN 0 AND 100000), 
	CONSTRAINT fk_family_types_parent_type_id FOREIGN KEY(parent_type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_family_types_parent_type_id UNIQUE (parent_type_id), 
	CONSTRAINT ck_family_types_donationmethod CHECK (donation_method IN ('copy', 'fixed_days'))
);
INSERT INTO "family_types" VALUES(1,5,4,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(2,6,1,'copy',NULL,1,NULL,0,'1 day');
INSERT INTO "family_types" VALUES(3,7,0,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(4,8,NULL,'copy',NULL,1,NULL,NULL,NULL);
INSERT INTO "family_types" VALUES(5,9,3,'fixed_days',30,0,'90 days',NULL,NULL);
CREATE TABLE figures (
	id INTEGER NOT NULL, 
	figures JSON NOT NULL, 
	CONSTRAINT pk_figures PRIMARY KEY (id)
);
INSERT INTO "figures" VALUES(1,'{"counted_at": "2027-03-10T09:00:00Z", "active_owners": 5, "seats_taken": 28, "seats_unused": 18, "seats_opened": 46, "paying_subscribers": 32, "unused_paid_seats": 16, "gifts_waiting": 2, "activations": {"2026-12-21": 2, "2026-12-28": 2, "2027-01-04": 2, "2027-01-11": 2, "2027-01-18": 2, "2027-01-25": 2, "2027-02-01": 2, "2027-02-08": 2, "2027-02-15": 2, "2027-02-22": 3, "2027-03-01": 1, "2027-03-08": 0}}');
CREATE TABLE gifts (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	recipient_email VARCHAR(254), 
	starts_at DATETIME, 
	code VARCHAR(32), 
	timezone VARCHAR(64) NOT NULL, 
	locale VARCHAR(10) NOT NULL, 
	recipient_name VARCHAR(100), 
	donor_name VARCHAR(254) NOT NULL, 
	message VARCHAR(500), 
	due_at DATETIME, 
	error VARCHAR(500), 
	sent_at DATETIME, 
	recipient_id INTEGER, 
	subscription_id INTEGER, 
	made_account BOOLEAN NOT NULL, 
	has_bounced BOOLEAN NOT NULL, 
	is_reminded BOOLEAN NOT NULL, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	CONSTRAINT pk_gifts PRIMARY KEY (id), 
	CONSTRAINT ck_gifts_sent CHECK (status <> 'sent' OR subscription_id IS NOT NULL), 
	CONSTRAINT ck_gifts_due CHECK (status = 'not_sent' OR due_at IS NULL), 
	CONSTRAINT ck_gifts_recipient CHECK (code IS NOT NULL OR recipient_email IS NOT NULL), 
	CONSTRAINT fk_gifts_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_gifts_recipient_id FOREIGN KEY(recipient_id) REFERENCES users (id), 
	CONSTRAINT fk_gifts_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_gifts_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_gifts_code UNIQUE (code), 
	CONSTRAINT uq_gifts_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_gifts_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_gifts_giftstatus CHECK (status IN ('not_sent', 'sent', 'canceled'))
);
INSERT INTO "gifts" VALUES(1,9,'sent','tomas@example.com','2026-12-24 08:00:00.000000',NULL,'Europe/Bratislava','en','Tomáš','Hana Nováková','Try it, you will like it.',NULL,NULL,'2026-12-25 07:45:00.000000',3,19,0,0,0,1,'1 month',NULL);
INSERT INTO "gifts" VALUES(2,14,'not_sent',NULL,NULL,'85qpzbmiacw3nxz6fazvdt92dwvi18pg','Europe/Bratislava','en','Mrs Kováčová','Hana Nováková','Thank you for watering the plants.',NULL,NULL,NULL,NULL,NULL,0,0,0,1,'1 month',NULL);
INSERT INTO "gifts" VALUES(3,16,'not_sent','klara@example.com','2027-03-21 08:00:00.000000',NULL,'Europe/Bratislava','en','Klára','Hana Nováková','Happy birthday! A year of good mornings.','2027-03-21 08:00:00.000000',NULL,NULL,NULL,NULL,0,0,0,2,'1 year',NULL);
INSERT INTO "gifts" VALUES(4,17,'sent','jana@misspelt.example.com','2027-03-08 08:00:00.000000',NULL,'Europe/Bratislava','en','Jana','Hana Nováková','Get well soon.',NULL,NULL,'2027-03-09 08:23:00.000000',39,45,1,0,0,1,'1 month',NULL);
CREATE TABLE join_links (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	domains JSON NOT NULL, 
	CONSTRAINT pk_join_links PRIMARY KEY (id), 
	CONSTRAINT fk_join_links_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_join_links_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_join_links_code UNIQUE (code), 
	CONSTRAINT uq_join_links_family_id_type_id UNIQUE (family_id, type_id)
);
INSERT INTO "join_links" VALUES(1,3,3,'gttx46drnmamtmllnjhz41l8qv84uq2y','["lumen.example.com"]');
CREATE TABLE mailed_links (
	id INTEGER NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	purpose VARCHAR(40) NOT NULL, 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	leads_to VARCHAR(500), 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_mailed_links PRIMARY KEY (id), 
	CONSTRAINT fk_mailed_links_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_mailed_links_code UNIQUE (code), 
	CONSTRAINT ck_mailed_links_purpose CHECK (purpose IN ('sign_in', 'reset_password', 'confirm_address', 'change_address'))
);
INSERT INTO "mailed_links" VALUES(1,'5b5s2crsgjal4gqf0ho96vwnbuitzz1z','sign_in',9,'ingrid.sand@example.com',NULL,'2026-05-04 04:20:00.000000');
INSERT INTO "mailed_links" VALUES(2,'vjrub08cjjimv9vl5pdh1hqvnh72zt4e','sign_in',4,'pavel.hora@example.com','/families/2','2026-05-04 04:20:00.000000');
INSERT INTO "mailed_links" VALUES(3,'yhf7fhcdvk38zid6xxn2x23j5alrceq3','sign_in',10,'amara.diallo@example.com',NULL,'2026-12-10 05:00:00.000000');
INSERT INTO "mailed_links" VALUES(4,'zbwsf1c9cdsbned4wm1yycdvbnntsajm','sign_in',3,'tomas@example.com','/gifts','2027-01-24 07:45:00.000000');
INSERT INTO "mailed_links" VALUES(5,'h2xhvrmtg29yfx6yk1i8u44h5qmka7xh','sign_in',26,'lubica.stastna@example.com',NULL,'2027-02-23 06:15:00.000000');
INSERT INTO "mailed_links" VALUES(6,'unjcqra3gvznz4m1a3ry2b1mk19l5o1o','sign_in',10,'amara.diallo@example.com',NULL,'2027-03-10 05:30:00.000000');
INSERT INTO "mailed_links" VALUES(7,'dyx7k3nbg65uh9k8mx3djbcj1zixbddp','sign_in',13,'alex.berg@lumen.example.com','/families/3','2027-04-04 05:55:00.000000');
INSERT INTO "mailed_links" VALUES(8,'wk9ko60eipqpq2ckqxdl66bc074ffk2n','sign_in',9,'ingrid.sand@example.com',NULL,'2027-04-05 06:32:00.000000');
INSERT INTO "mailed_links" VALUES(9,'ycxex0k9l2kt1da3x53mev2yo582it0x','sign_in',39,'jana@misspelt.example.com','/gifts','2027-04-08 08:23:00.000000');
CREATE TABLE mails (
	id INTEGER NOT NULL, 
	notice VARCHAR(40) NOT NULL, 
	priority INTEGER NOT NULL, 
	recipient VARCHAR(254) NOT NULL, 
	user_id INTEGER, 
	locale VARCHAR(10) NOT NULL, 
	variables JSON NOT NULL, 
	about_id INTEGER, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_mails PRIMARY KEY (id), 
	CONSTRAINT fk_mails_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_mails_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "mails" VALUES(1,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "3201708485", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/jm0wfmvfx6fht74n2cjzznjnf4fif9hy", "start_at": "2025-07-18T11:00:00+02:00", "end_at": "2025-08-18T11:00:00+02:00", "seats": 0}',1,NULL,'6b3ojlz9tstc1d7wwt050vcy5jijpo7r','queued',0,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(2,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "9644905958", "amount": 15000, "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/d1uo0lm57g9r7qjkb1j7jn1gfsdz1cv6", "start_at": "2025-09-16T08:00:00+02:00", "end_at": "2026-09-16T08:00:00+02:00", "seats": 4}',2,NULL,'r6lk90f39r3h38qnvm5egan4ay0zftep','queued',0,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(3,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "6991913558", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/l1far9hp4vx6w61todjmlg3wum1c1qnp", "start_at": "2026-03-11T05:32:00+01:00", "end_at": "2027-03-11T05:32:00+01:00", "seats": 0}',3,NULL,'h61j4qfaf7hbgt1iyqr1yt0483nscm3x','queued',0,'2026-03-11 04:32:00.000000','2026-03-11 04:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(4,'payment_paid',1,'ingrid.sand@example.com',9,'en','{"has_password": false, "variable_symbol": "2429568602", "amount": 18000, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/wu1q7zvvwaj42s8jmf4qh7rcvrzwp6va", "start_at": "2026-04-04T06:20:00+02:00", "end_at": "2027-04-04T06:20:00+02:00", "seats": 3}',4,'/link/5b5s2crsgjal4gqf0ho96vwnbuitzz1z','f57apr5spjksze4d2hj47t1dwex6obuc','queued',0,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(5,'family_manager_appointed',1,'pavel.hora@example.com',4,'en','{"owner": "Ingrid Sand", "family": "Team"}',NULL,'/link/vjrub08cjjimv9vl5pdh1hqvnh72zt4e','hjjypldgjvg4uoxak8w1duejccy4ifcs','queued',0,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(6,'renewal_charge_ahead',2,'hana@example.com',1,'en','{"subscription": "Family", "amount": 15000, "card": "Visa \u2022\u2022\u2022\u2022 4242", "charge_at": "2026-09-13T08:00:00+02:00"}',NULL,NULL,'8cv1f0zjuq53euk8fwf4ksij117nj9d7','queued',0,'2026-09-09 06:46:00.000000','2026-09-09 06:46:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(7,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "9607675896", "amount": 15000, "currency": "EUR", "subscription": "Family", "url": "http://portal.test/payments/tlua5yolu40a6jmyamwbpy86biwrzrkl", "start_at": "2026-09-16T08:00:00+02:00", "end_at": "2027-09-16T08:00:00+02:00", "seats": 4}',5,NULL,'g89grvff5loz1eu667r6rpz73m6t304i','queued',0,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(8,'payment_paid',1,'amara.diallo@example.com',10,'en','{"has_password": false, "variable_symbol": "8711113377", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/fgfiin9b3zferqsh8sgb4qtmgso8kbui", "start_at": "2026-11-10T06:00:00+01:00", "end_at": "2027-11-10T06:00:00+01:00", "seats": 0}',6,'/link/yhf7fhcdvk38zid6xxn2x23j5alrceq3','izd1d1b8vhzqo3k98hfpjsba3g67mjx9','queued',0,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(9,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "3601611590", "amount": 215500, "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/cf0e3sfa5dki0x9p9kt92m6jih5iz07x", "start_at": "2026-12-10T09:30:00+01:00", "end_at": "2027-12-10T09:30:00+01:00", "seats": 33}',8,NULL,'1qrz7ybc4dzesyep6a6u3ynp0wup3qe2','queued',0,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(10,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "9371805731", "donated_to_email": "tomas@example.com", "gift_starts_at": "2026-12-24T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/tr7v5bwdmo9uemt6ym116oa1vs2yz0nd"}',1,NULL,'yqs3lkzhic06dofxec74ttq1khn998ry','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(11,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "9371805731", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/tr7v5bwdmo9uemt6ym116oa1vs2yz0nd", "start_at": null, "end_at": null, "seats": 0}',9,NULL,'8ksul014f8otbfj1u0f27hupeufsy9vi','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(12,'new_subscription_gift',1,'tomas@example.com',3,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Tom\u00e1\u0161", "message": "Try it, you will like it.", "subscription": "Web, monthly", "start_at": "2026-12-25T08:45:00+01:00", "end_at": "2027-01-25T08:45:00+01:00"}',1,'/link/zbwsf1c9cdsbned4wm1yycdvbnntsajm','din1mpx5xh0k3x5wdn8srhcpp8lp89bx','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(13,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "tomas@example.com", "subscription": "Web, monthly"}',NULL,NULL,'crpyjoyn1xidvfa637wj7k3vxmse01i4','queued',0,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(14,'payment_paid',1,'lubica.stastna@example.com',26,'en','{"has_password": false, "variable_symbol": "3764181980", "amount": 22000, "currency": "EUR", "subscription": "Patron", "url": "http://portal.test/payments/ymyr618tvm1dm8dpd8wqgu10qs57ddss", "start_at": "2027-01-24T07:15:00+01:00", "end_at": "2028-01-24T07:15:00+01:00", "seats": 3}',10,'/link/h2xhvrmtg29yfx6yk1i8u44h5qmka7xh','e8i8dn50ybhnlkeo7ve8sqnbibsksrnm','queued',0,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(15,'payment_paid',1,'amara.diallo@example.com',10,'en','{"has_password": false, "variable_symbol": "6704125227", "amount": 5466, "currency": "EUR", "subscription": "Duo", "url": "http://portal.test/payments/15kenfwk8vtwkowtylcox1xo3x2x6fx6", "start_at": "2027-02-08T06:30:00+01:00", "end_at": "2028-02-08T06:30:00+01:00", "seats": 1}',11,'/link/unjcqra3gvznz4m1a3ry2b1mk19l5o1o','7cafo4gly0f11vze4yn4lok068olw0yx','queued',0,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(16,'renewal_charge_ahead',2,'office@lumen.example.com',2,'en','{"subscription": "Web, yearly", "amount": 10000, "card": "Visa \u2022\u2022\u2022\u2022 0341", "charge_at": "2027-03-08T05:32:00+01:00"}',NULL,NULL,'gl7iqeir3z3ffq8432orveh3r4a2mxmz','queued',0,'2027-03-03 04:41:00.000000','2027-03-03 04:41:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(17,'payment_undelivered',1,'ingrid.sand@example.com',9,'en','{"has_password": true, "variable_symbol": "2649141723", "amount": 819, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/u23qyo2k8rpshpp17x52m8jph2ok9tdl"}',12,NULL,'ky2f21ridra81981k6sleuaafeirjmjf','queued',0,'2027-03-04 05:18:00.000000','2027-03-04 05:18:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(18,'family_member_removed',1,'luca.marin@lumen.example.com',12,'en','{"owner": "Marek Lindner", "from_at": null}',NULL,NULL,'d3fukodm1o0v7jahwrrx08pv1t7qhu0j','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(19,'family_manager_appointed',1,'alex.berg@lumen.example.com',13,'en','{"owner": "Marek Lindner", "family": "Lumen Studio"}',NULL,'/link/dyx7k3nbg65uh9k8mx3djbcj1zixbddp','ckbyu146uf7h6p3k8pkubsnmuw5d1u9w','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(20,'payment_paid',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "4813119707", "amount": 8442, "currency": "EUR", "subscription": "Company", "url": "http://portal.test/payments/dx1h95c06p6tirhsvle1ye7la692gobe", "start_at": null, "end_at": null, "seats": 2}',13,NULL,'sswnppce0e417agbw4hghug4lv98rms9','queued',0,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(21,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "9093326995", "donated_to_email": null, "gift_starts_at": null, "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": false, "url": "http://portal.test/payments/jvhepippgexl1oo1p84fjqczxxow25m9"}',2,NULL,'bpjx11v0mz6nncyd9mlvcfln710n4nee','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(22,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "9093326995", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/jvhepippgexl1oo1p84fjqczxxow25m9", "start_at": null, "end_at": null, "seats": 0}',14,NULL,'l1r4ztua8g42q5ms19s3063m4u78xx5l','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(23,'payment_paid',1,'ingrid.sand@example.com',9,'en','{"has_password": false, "variable_symbol": "2374545481", "amount": 18000, "currency": "EUR", "subscription": "Team", "url": "http://portal.test/payments/1d9xbcu3e8qjd0ivvmmvw1fmwlebu8zc", "start_at": "2027-04-04T06:20:00+02:00", "end_at": "2028-04-04T06:20:00+02:00", "seats": 3}',15,'/link/wk9ko60eipqpq2ckqxdl66bc074ffk2n','tocjvqd8b5e4my2oc28d4k8d2mfbjq93','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(24,'family_transfer_offer',1,'pavel.hora@example.com',4,'en','{"owner": "Ingrid Sand", "family": "Team"}',NULL,NULL,'5f92o8jjyroj2n0o9du9rfixfhw9a0rt','queued',0,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(25,'family_invitation',2,'iris.moreau@lumen.example.com',NULL,'en','{"owner": "Lumen Studio", "subscription": "Web", "message": "Welcome to the team!", "pass_days": null, "end_at": "2027-12-10T09:30:00+01:00", "name": "Iris Moreau"}',NULL,'/activate/mkq4avh0zxbr5agot1y3d01lbyp4x7n2','ggx0y5r3nyxjwe19njtmi065amazpav7','queued',0,'2027-03-07 07:09:00.000000','2027-03-07 07:09:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(26,'family_invitation',2,'tomas@example.com',3,'en','{"owner": "\u013dubica \u0160\u0165astn\u00e1", "subscription": "Web", "message": "A month of reading, on me.", "pass_days": 30, "end_at": "2028-01-24T07:15:00+01:00", "name": "Tom\u00e1\u0161 Nov\u00e1k"}',NULL,'/activate/zwf5mu5nakfg9f304zlfrkh6pmnfu93s','d7c03ajwavfbpi2w58grmxspb9ubwksa','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(27,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "9484489295", "donated_to_email": "klara@example.com", "gift_starts_at": "2027-03-21T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, yearly", "is_at_once": false, "url": "http://portal.test/payments/av5ycl4zjbbymjqm4t3nt48gviaep742"}',3,NULL,'bop4q2iivuf1jryi1rj4h9j9vg8u52oe','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(28,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "9484489295", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/av5ycl4zjbbymjqm4t3nt48gviaep742", "start_at": null, "end_at": null, "seats": 0}',16,NULL,'vp00uieq2w1srnuqxeqqop3q6a1h7d8c','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(29,'created_payment_gift_coupon',1,'hana@example.com',1,'en','{"variable_symbol": "7719694130", "donated_to_email": "jana@misspelt.example.com", "gift_starts_at": "2027-03-08T09:00:00+01:00", "timezone": "Europe/Bratislava", "subscription": "Web, monthly", "is_at_once": true, "url": "http://portal.test/payments/7i4e2j1w6aoi789hn7cc74hchpg5r000"}',4,NULL,'u0eduyrej8xuwxuc4j894ya82f9kgdgq','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(30,'payment_paid',1,'hana@example.com',1,'en','{"has_password": true, "variable_symbol": "7719694130", "amount": 990, "currency": "EUR", "subscription": "Web, monthly", "url": "http://portal.test/payments/7i4e2j1w6aoi789hn7cc74hchpg5r000", "start_at": null, "end_at": null, "seats": 0}',17,NULL,'3t3fupe8pg3bme2pmzn6xp5pnmj01hlh','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(31,'welcome_email_gift_coupon',1,'jana@misspelt.example.com',39,'en','{"donor": "Hana Nov\u00e1kov\u00e1", "name": "Jana", "message": "Get well soon.", "subscription": "Web, monthly", "start_at": "2027-03-09T09:23:00+01:00", "end_at": "2027-04-09T09:23:00+02:00"}',4,'/link/ycxex0k9l2kt1da3x53mev2yo582it0x','8m0vncmopmidvo2qebxtfowclqw0di1p','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(32,'gift_delivered',1,'hana@example.com',1,'en','{"donated_to_email": "jana@misspelt.example.com", "subscription": "Web, monthly"}',NULL,NULL,'htc112ovnv42nwn6ng1jk2oucga3nf5f','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "mails" VALUES(33,'renewal_charge_declined',1,'office@lumen.example.com',2,'en','{"has_password": true, "variable_symbol": "6052642278", "amount": 10000, "currency": "EUR", "subscription": "Web, yearly", "url": "http://portal.test/payments/wc2brggwk14rl9a1cmor1h1u82wr58h1", "card": "Visa \u2022\u2022\u2022\u2022 0341", "needs_cardholder": false, "retry_at": "2027-03-11T10:00:00+01:00"}',19,NULL,'1zhi28avr08mslkgs1t8wkjjb8q3asbq','queued',0,'2027-03-10 09:00:00.000000','2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE order_terms (
	order_id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	CONSTRAINT pk_order_terms PRIMARY KEY (order_id, term_id), 
	CONSTRAINT fk_order_terms_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_order_terms_term_id FOREIGN KEY(term_id) REFERENCES terms (id)
);
INSERT INTO "order_terms" VALUES(12,2);
INSERT INTO "order_terms" VALUES(13,4);
CREATE TABLE orders (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	state VARCHAR(40) NOT NULL, 
	by_guest BOOLEAN NOT NULL, 
	auto_renews BOOLEAN NOT NULL, 
	start_at DATETIME, 
	end_at DATETIME, 
	extension VARCHAR(40), 
	renews_id INTEGER, 
	staying JSON NOT NULL, 
	upgrades_id INTEGER, 
	quoted_end_at DATETIME, 
	quoted_money BIGINT, 
	subscription_id INTEGER, 
	type_id INTEGER NOT NULL, 
	length VARCHAR(20) NOT NULL, 
	seats JSON, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT fk_orders_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_orders_renews_id FOREIGN KEY(renews_id) REFERENCES families (id), 
	CONSTRAINT fk_orders_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_orders_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_orders_upgrades_id FOREIGN KEY(upgrades_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_orders_payment_id UNIQUE (payment_id), 
	CONSTRAINT uq_orders_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_orders_orderstate CHECK (state IN ('waiting', 'delivered', 'undeliverable', 'taken_back')), 
	CONSTRAINT ck_orders_extension CHECK (extension IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "orders" VALUES(1,1,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,1,1,'1 month',NULL);
INSERT INTO "orders" VALUES(2,2,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,2,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(3,3,'delivered',0,1,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,5,2,'1 year',NULL);
INSERT INTO "orders" VALUES(4,4,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,6,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(5,5,'delivered',0,1,NULL,NULL,'extend_same_content_access',1,'[]',NULL,NULL,NULL,8,5,'1 year','{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(6,6,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,11,2,'1 year',NULL);
INSERT INTO "orders" VALUES(7,7,'taken_back',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,12,2,'1 year',NULL);
INSERT INTO "orders" VALUES(8,8,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,13,8,'1 year','{"counts": {"3": 28, "4": 5}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(9,9,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(10,10,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,29,9,'1 year','{"counts": {"3": 3}, "pass_days": 30, "is_paid": false, "link_lifetime": "90 days", "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(11,11,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',11,'2027-11-10 05:00:00.000000',10000,34,6,'1 year','{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}');
INSERT INTO "orders" VALUES(12,12,'undeliverable',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-04-04 04:20:00.000000',NULL,NULL,7,'1 year','{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(13,13,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,'2027-12-10 08:30:00.000000',NULL,NULL,8,'1 year','{"counts": {"3": 2}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(14,14,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(15,15,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,43,7,'1 year','{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(16,16,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,2,'1 year',NULL);
INSERT INTO "orders" VALUES(17,17,'delivered',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,1,'1 month',NULL);
INSERT INTO "orders" VALUES(18,18,'waiting',0,0,NULL,NULL,NULL,NULL,'[]',NULL,NULL,NULL,NULL,7,'1 year','{"counts": {"3": 12}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}');
INSERT INTO "orders" VALUES(19,19,'waiting',0,1,NULL,NULL,'extend_same_content_access',NULL,'[]',NULL,NULL,NULL,NULL,2,'1 year',NULL);
CREATE TABLE payment_items (
	id INTEGER NOT NULL, 
	payment_id INTEGER NOT NULL, 
	type VARCHAR(40) NOT NULL, 
	subscription_type_id INTEGER NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	count INTEGER NOT NULL, 
	price BIGINT NOT NULL, 
	vat INTEGER NOT NULL, 
	CONSTRAINT pk_payment_items PRIMARY KEY (id), 
	CONSTRAINT ck_payment_items_price CHECK (price >= 0 OR type = 'credit'), 
	CONSTRAINT ck_payment_items_count CHECK (count > 0), 
	CONSTRAINT fk_payment_items_payment_id FOREIGN KEY(payment_id) REFERENCES payments (id), 
	CONSTRAINT fk_payment_items_subscription_type_id FOREIGN KEY(subscription_type_id) REFERENCES subscription_types (id)
);
INSERT INTO "payment_items" VALUES(1,1,'subscription_type',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(2,2,'subscription_type',5,'Family',1,15000,2300);
INSERT INTO "payment_items" VALUES(3,3,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(4,4,'subscription_type',7,'Team',3,6000,2300);
INSERT INTO "payment_items" VALUES(5,5,'subscription_type',5,'Family',1,15000,2300);
INSERT INTO "payment_items" VALUES(6,6,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(7,7,'subscription_type',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(8,8,'subscription_type',3,'Web',28,5500,2300);
INSERT INTO "payment_items" VALUES(9,8,'subscription_type',4,'Club',5,12300,2300);
INSERT INTO "payment_items" VALUES(10,9,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(11,10,'subscription_type',9,'Patron',1,22000,2300);
INSERT INTO "payment_items" VALUES(12,11,'subscription_type',6,'Duo',1,13000,2300);
INSERT INTO "payment_items" VALUES(13,11,'credit',2,'Unused time: Web, yearly',1,-7534,2300);
INSERT INTO "payment_items" VALUES(14,12,'subscription_type',7,'Team, until 4 April 2027',1,819,2300);
INSERT INTO "payment_items" VALUES(15,13,'subscription_type',3,'Web, until 10 December 2027',2,4221,2300);
INSERT INTO "payment_items" VALUES(16,14,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(17,15,'subscription_type',7,'Team',3,6000,2300);
INSERT INTO "payment_items" VALUES(18,16,'gift',2,'Web, yearly',1,10000,2300);
INSERT INTO "payment_items" VALUES(19,17,'gift',1,'Web, monthly',1,990,2300);
INSERT INTO "payment_items" VALUES(20,18,'subscription_type',7,'Team',12,5400,2300);
INSERT INTO "payment_items" VALUES(21,19,'subscription_type',2,'Web, yearly',1,10000,2300);
CREATE TABLE payments (
	id INTEGER NOT NULL, 
	variable_symbol VARCHAR(10) NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	request_key VARCHAR(64), 
	user_id INTEGER NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	gateway VARCHAR(40) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	amount BIGINT NOT NULL, 
	refunded_amount BIGINT NOT NULL, 
	currency VARCHAR(3) NOT NULL, 
	meta JSON NOT NULL, 
	billing JSON, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	paid_at DATETIME, 
	problem VARCHAR(40), 
	CONSTRAINT pk_payments PRIMARY KEY (id), 
	CONSTRAINT ck_payments_paid_at CHECK ((status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)), 
	CONSTRAINT ck_payments_amount CHECK (refunded_amount BETWEEN 0 AND amount), 
	CONSTRAINT fk_payments_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT uq_payments_code UNIQUE (code), 
	CONSTRAINT uq_payments_request_key UNIQUE (request_key), 
	CONSTRAINT uq_payments_variable_symbol UNIQUE (variable_symbol), 
	CONSTRAINT ck_payments_paymentstatus CHECK (status IN ('pending', 'paid', 'failed', 'canceled', 'refunded'))
);
INSERT INTO "payments" VALUES(1,'3201708485','jm0wfmvfx6fht74n2cjzznjnf4fif9hy',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL);
INSERT INTO "payments" VALUES(2,'9644905958','d1uo0lm57g9r7qjkb1j7jn1gfsdz1cv6',NULL,1,'hana@example.com','stripe','paid',15000,0,'EUR','{}',NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL);
INSERT INTO "payments" VALUES(3,'6991913558','l1far9hp4vx6w61todjmlg3wum1c1qnp',NULL,2,'office@lumen.example.com','stripe','paid',10000,0,'EUR','{}',NULL,NULL,'2026-03-11 04:32:00.000000','2026-03-11 04:32:00.000000',NULL);
INSERT INTO "payments" VALUES(4,'2429568602','wu1q7zvvwaj42s8jmf4qh7rcvrzwp6va',NULL,9,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL);
INSERT INTO "payments" VALUES(5,'9607675896','tlua5yolu40a6jmyamwbpy86biwrzrkl',NULL,1,'hana@example.com','stripe','paid',15000,0,'EUR','{}',NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL);
INSERT INTO "payments" VALUES(6,'8711113377','fgfiin9b3zferqsh8sgb4qtmgso8kbui',NULL,10,'amara.diallo@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL);
INSERT INTO "payments" VALUES(7,'1708654754','8rct6td4mih5hpwhtdac3wjtak5vp5te',NULL,11,'11@erased.invalid','bank_transfer','refunded',10000,10000,'EUR','{}',NULL,NULL,'2026-11-10 05:00:00.000000','2026-11-10 05:00:00.000000',NULL);
INSERT INTO "payments" VALUES(8,'3601611590','cf0e3sfa5dki0x9p9kt92m6jih5iz07x',NULL,2,'office@lumen.example.com','bank_transfer','paid',215500,0,'EUR','{}','{"company": "Lumen Studio s.r.o.", "address": "2 Example Street", "company_id": null, "tax_id": null, "vat_id": null}',NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL);
INSERT INTO "payments" VALUES(9,'9371805731','tr7v5bwdmo9uemt6ym116oa1vs2yz0nd',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2026-12-25 07:45:00.000000','2026-12-25 07:45:00.000000',NULL);
INSERT INTO "payments" VALUES(10,'3764181980','ymyr618tvm1dm8dpd8wqgu10qs57ddss',NULL,26,'lubica.stastna@example.com','bank_transfer','paid',22000,0,'EUR','{}',NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL);
INSERT INTO "payments" VALUES(11,'6704125227','15kenfwk8vtwkowtylcox1xo3x2x6fx6',NULL,10,'amara.diallo@example.com','bank_transfer','paid',5466,0,'EUR','{}',NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL);
INSERT INTO "payments" VALUES(12,'2649141723','u23qyo2k8rpshpp17x52m8jph2ok9tdl',NULL,9,'ingrid.sand@example.com','bank_transfer','paid',819,0,'EUR','{}',NULL,NULL,'2027-02-13 08:35:00.000000','2027-03-04 05:18:00.000000','undelivered');
INSERT INTO "payments" VALUES(13,'4813119707','dx1h95c06p6tirhsvle1ye7la692gobe',NULL,2,'office@lumen.example.com','bank_transfer','paid',8442,0,'EUR','{}',NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL);
INSERT INTO "payments" VALUES(14,'9093326995','jvhepippgexl1oo1p84fjqczxxow25m9',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL);
INSERT INTO "payments" VALUES(15,'2374545481','1d9xbcu3e8qjd0ivvmmvw1fmwlebu8zc',NULL,9,'ingrid.sand@example.com','bank_transfer','paid',18000,0,'EUR','{}',NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL);
INSERT INTO "payments" VALUES(16,'9484489295','av5ycl4zjbbymjqm4t3nt48gviaep742',NULL,1,'hana@example.com','bank_transfer','paid',10000,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL);
INSERT INTO "payments" VALUES(17,'7719694130','7i4e2j1w6aoi789hn7cc74hchpg5r000',NULL,1,'hana@example.com','bank_transfer','paid',990,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL);
INSERT INTO "payments" VALUES(18,'7695362674','gf3idtvq2qku5l5xc8i9ay11xn5j69xg',NULL,40,'viktor.halas@example.com','bank_transfer','pending',64800,0,'EUR','{}',NULL,NULL,'2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "payments" VALUES(19,'6052642278','wc2brggwk14rl9a1cmor1h1u82wr58h1',NULL,2,'office@lumen.example.com','stripe','pending',10000,0,'EUR','{}',NULL,NULL,'2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE pulses (
	id INTEGER NOT NULL, 
	task VARCHAR(40) NOT NULL, 
	at DATETIME NOT NULL, 
	error VARCHAR(500), 
	CONSTRAINT pk_pulses PRIMARY KEY (id), 
	CONSTRAINT uq_pulses_task UNIQUE (task)
);
INSERT INTO "pulses" VALUES(1,'mail','2027-03-10 09:00:00.000000',NULL);
CREATE TABLE search_words (
	word VARCHAR(60) NOT NULL, 
	user_id INTEGER NOT NULL, 
	CONSTRAINT pk_search_words PRIMARY KEY (word, user_id), 
	CONSTRAINT fk_search_words_user_id FOREIGN KEY(user_id) REFERENCES users (id)
)
 WITHOUT ROWID

;
INSERT INTO "search_words" VALUES('example.com',1);
INSERT INTO "search_words" VALUES('hana',1);
INSERT INTO "search_words" VALUES('hana@example.com',1);
INSERT INTO "search_words" VALUES('novakova',1);
INSERT INTO "search_words" VALUES('lindner',2);
INSERT INTO "search_words" VALUES('lumen.example.com',2);
INSERT INTO "search_words" VALUES('marek',2);
INSERT INTO "search_words" VALUES('office@lumen.example.com',2);
INSERT INTO "search_words" VALUES('example.com',3);
INSERT INTO "search_words" VALUES('novak',3);
INSERT INTO "search_words" VALUES('tomas',3);
INSERT INTO "search_words" VALUES('tomas@example.com',3);
INSERT INTO "search_words" VALUES('example.com',4);
INSERT INTO "search_words" VALUES('hora',4);
INSERT INTO "search_words" VALUES('pavel',4);
INSERT INTO "search_words" VALUES('pavel.hora@example.com',4);
INSERT INTO "search_words" VALUES('example.com',5);
INSERT INTO "search_words" VALUES('sara',5);
INSERT INTO "search_words" VALUES('staff@example.com',5);
INSERT INTO "search_words" VALUES('weiss',5);
INSERT INTO "search_words" VALUES('example.com',6);
INSERT INTO "search_words" VALUES('filip',6);
INSERT INTO "search_words" VALUES('support@example.com',6);
INSERT INTO "search_words" VALUES('vega',6);
INSERT INTO "search_words" VALUES('example.com',7);
INSERT INTO "search_words" VALUES('novak',7);
INSERT INTO "search_words" VALUES('peter',7);
INSERT INTO "search_words" VALUES('peter.novak@example.com',7);
INSERT INTO "search_words" VALUES('eliska',8);
INSERT INTO "search_words" VALUES('eliska.novakova@example.com',8);
INSERT INTO "search_words" VALUES('example.com',8);
INSERT INTO "search_words" VALUES('novakova',8);
INSERT INTO "search_words" VALUES('example.com',9);
INSERT INTO "search_words" VALUES('ingrid',9);
INSERT INTO "search_words" VALUES('ingrid.sand@example.com',9);
INSERT INTO "search_words" VALUES('sand',9);
INSERT INTO "search_words" VALUES('amara',10);
INSERT INTO "search_words" VALUES('amara.diallo@example.com',10);
INSERT INTO "search_words" VALUES('diallo',10);
INSERT INTO "search_words" VALUES('example.com',10);
INSERT INTO "search_words" VALUES('luca',12);
INSERT INTO "search_words" VALUES('luca.marin@lumen.example.com',12);
INSERT INTO "search_words" VALUES('lumen.example.com',12);
INSERT INTO "search_words" VALUES('marin',12);
INSERT INTO "search_words" VALUES('alex',13);
INSERT INTO "search_words" VALUES('alex.berg@lumen.example.com',13);
INSERT INTO "search_words" VALUES('berg',13);
INSERT INTO "search_words" VALUES('lumen.example.com',13);
INSERT INTO "search_words" VALUES('alex',14);
INSERT INTO "search_words" VALUES('alex.costa@lumen.example.com',14);
INSERT INTO "search_words" VALUES('costa',14);
INSERT INTO "search_words" VALUES('lumen.example.com',14);
INSERT INTO "search_words" VALUES('alex',15);
INSERT INTO "search_words" VALUES('alex.fiala@lumen.example.com',15);
INSERT INTO "search_words" VALUES('fiala',15);
INSERT INTO "search_words" VALUES('lumen.example.com',15);
INSERT INTO "search_words" VALUES('alex',16);
INSERT INTO "search_words" VALUES('alex.okafor@lumen.example.com',16);
INSERT INTO "search_words" VALUES('lumen.example.com',16);
INSERT INTO "search_words" VALUES('okafor',16);
INSERT INTO "search_words" VALUES('berg',17);
INSERT INTO "search_words" VALUES('dominika',17);
INSERT INTO "search_words" VALUES('dominika.berg@lumen.example.com',17);
INSERT INTO "search_words" VALUES('lumen.example.com',17);
INSERT INTO "search_words" VALUES('costa',18);
INSERT INTO "search_words" VALUES('dominika',18);
INSERT INTO "search_words" VALUES('dominika.costa@lumen.example.com',18);
INSERT INTO "search_words" VALUES('lumen.example.com',18);
INSERT INTO "search_words" VALUES('dominika',19);
INSERT INTO "search_words" VALUES('dominika.fiala@lumen.example.com',19);
INSERT INTO "search_words" VALUES('fiala',19);
INSERT INTO "search_words" VALUES('lumen.example.com',19);
INSERT INTO "search_words" VALUES('dominika',20);
INSERT INTO "search_words" VALUES('dominika.okafor@lumen.example.com',20);
INSERT INTO "search_words" VALUES('lumen.example.com',20);
INSERT INTO "search_words" VALUES('okafor',20);
INSERT INTO "search_words" VALUES('berg',21);
INSERT INTO "search_words" VALUES('jonas',21);
INSERT INTO "search_words" VALUES('jonas.berg@lumen.example.com',21);
INSERT INTO "search_words" VALUES('lumen.example.com',21);
INSERT INTO "search_words" VALUES('costa',22);
INSERT INTO "search_words" VALUES('jonas',22);
INSERT INTO "search_words" VALUES('jonas.costa@lumen.example.com',22);
INSERT INTO "search_words" VALUES('lumen.example.com',22);
INSERT INTO "search_words" VALUES('fiala',23);
INSERT INTO "search_words" VALUES('jonas',23);
INSERT INTO "search_words" VALUES('jonas.fiala@lumen.example.com',23);
INSERT INTO "search_words" VALUES('lumen.example.com',23);
INSERT INTO "search_words" VALUES('jonas',24);
INSERT INTO "search_words" VALUES('jonas.okafor@lumen.example.com',24);
INSERT INTO "search_words" VALUES('lumen.example.com',24);
INSERT INTO "search_words" VALUES('okafor',24);
INSERT INTO "search_words" VALUES('berg',25);
INSERT INTO "search_words" VALUES('lumen.example.com',25);
INSERT INTO "search_words" VALUES('mira',25);
INSERT INTO "search_words" VALUES('mira.berg@lumen.example.com',25);
INSERT INTO "search_words" VALUES('example.com',26);
INSERT INTO "search_words" VALUES('lubica',26);
INSERT INTO "search_words" VALUES('lubica.stastna@example.com',26);
INSERT INTO "search_words" VALUES('stastna',26);
INSERT INTO "search_words" VALUES('costa',27);
INSERT INTO "search_words" VALUES('lumen.example.com',27);
INSERT INTO "search_words" VALUES('mira',27);
INSERT INTO "search_words" VALUES('mira.costa@lumen.example.com',27);
INSERT INTO "search_words" VALUES('fiala',28);
INSERT INTO "search_words" VALUES('lumen.example.com',28);
INSERT INTO "search_words" VALUES('mira',28);
INSERT INTO "search_words" VALUES('mira.fiala@lumen.example.com',28);
INSERT INTO "search_words" VALUES('lumen.example.com',29);
INSERT INTO "search_words" VALUES('mira',29);
INSERT INTO "search_words" VALUES('mira.okafor@lumen.example.com',29);
INSERT INTO "search_words" VALUES('okafor',29);
INSERT INTO "search_words" VALUES('berg',30);
INSERT INTO "search_words" VALUES('lumen.example.com',30);
INSERT INTO "search_words" VALUES('noor',30);
INSERT INTO "search_words" VALUES('noor.berg@lumen.example.com',30);
INSERT INTO "search_words" VALUES('costa',31);
INSERT INTO "search_words" VALUES('lumen.example.com',31);
INSERT INTO "search_words" VALUES('noor',31);
INSERT INTO "search_words" VALUES('noor.costa@lumen.example.com',31);
INSERT INTO "search_words" VALUES('fiala',32);
INSERT INTO "search_words" VALUES('lumen.example.com',32);
INSERT INTO "search_words" VALUES('noor',32);
INSERT INTO "search_words" VALUES('noor.fiala@lumen.example.com',32);
INSERT INTO "search_words" VALUES('lumen.example.com',33);
INSERT INTO "search_words" VALUES('noor',33);
INSERT INTO "search_words" VALUES('noor.okafor@lumen.example.com',33);
INSERT INTO "search_words" VALUES('okafor',33);
INSERT INTO "search_words" VALUES('berg',34);
INSERT INTO "search_words" VALUES('lumen.example.com',34);
INSERT INTO "search_words" VALUES('simon',34);
INSERT INTO "search_words" VALUES('simon.berg@lumen.example.com',34);
INSERT INTO "search_words" VALUES('costa',35);
INSERT INTO "search_words" VALUES('lumen.example.com',35);
INSERT INTO "search_words" VALUES('simon',35);
INSERT INTO "search_words" VALUES('simon.costa@lumen.example.com',35);
INSERT INTO "search_words" VALUES('example.com',36);
INSERT INTO "search_words" VALUES('gross',36);
INSERT INTO "search_words" VALUES('jurgen',36);
INSERT INTO "search_words" VALUES('jurgen.gross@example.com',36);
INSERT INTO "search_words" VALUES('fiala',37);
INSERT INTO "search_words" VALUES('lumen.example.com',37);
INSERT INTO "search_words" VALUES('simon',37);
INSERT INTO "search_words" VALUES('simon.fiala@lumen.example.com',37);
INSERT INTO "search_words" VALUES('lumen.example.com',38);
INSERT INTO "search_words" VALUES('okafor',38);
INSERT INTO "search_words" VALUES('simon',38);
INSERT INTO "search_words" VALUES('simon.okafor@lumen.example.com',38);
INSERT INTO "search_words" VALUES('jana@misspelt.example.com',39);
INSERT INTO "search_words" VALUES('misspelt.example.com',39);
INSERT INTO "search_words" VALUES('example.com',40);
INSERT INTO "search_words" VALUES('halas',40);
INSERT INTO "search_words" VALUES('viktor',40);
INSERT INTO "search_words" VALUES('viktor.halas@example.com',40);
CREATE TABLE seats (
	id INTEGER NOT NULL, 
	term_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	is_pass BOOLEAN NOT NULL, 
	code VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	member_id INTEGER, 
	subscription_id INTEGER, 
	predecessor_id INTEGER, 
	member_since DATETIME, 
	is_closed BOOLEAN NOT NULL, 
	invited_email VARCHAR(254), 
	invited_name VARCHAR(100), 
	invited_search_text TEXT, 
	invitation_message VARCHAR(500), 
	invited_at DATETIME, 
	times_resent INTEGER NOT NULL, 
	remind_at DATETIME, 
	note VARCHAR(500), 
	created_at DATETIME NOT NULL, 
	updated_at DATETIME NOT NULL, 
	opened_at DATETIME, 
	accepted_at DATETIME, 
	canceled_at DATETIME, 
	expires_at DATETIME, 
	CONSTRAINT pk_seats PRIMARY KEY (id), 
	CONSTRAINT ck_seats_accepted CHECK (status <> 'accepted' OR (member_id IS NOT NULL AND subscription_id IS NOT NULL)), 
	CONSTRAINT ck_seats_created CHECK (status <> 'created' OR member_id IS NULL), 
	CONSTRAINT fk_seats_member_id FOREIGN KEY(member_id) REFERENCES users (id), 
	CONSTRAINT fk_seats_predecessor_id FOREIGN KEY(predecessor_id) REFERENCES seats (id), 
	CONSTRAINT fk_seats_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT fk_seats_term_id FOREIGN KEY(term_id) REFERENCES terms (id), 
	CONSTRAINT fk_seats_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT uq_seats_code UNIQUE (code), 
	CONSTRAINT uq_seats_predecessor_id UNIQUE (predecessor_id), 
	CONSTRAINT uq_seats_subscription_id UNIQUE (subscription_id), 
	CONSTRAINT ck_seats_seatstatus CHECK (status IN ('created', 'accepted', 'canceled'))
);
INSERT INTO "seats" VALUES(1,1,3,0,'mt8vepjllf15th99gmsjf25v0b40xrsn','accepted',7,3,NULL,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000','2025-09-17 06:37:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(2,1,3,0,'621j0wn36dx1js2h7d5n18rmagobn0x0','accepted',8,4,NULL,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000','2026-02-03 07:20:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(3,1,3,0,'xej5xt9j6l0jvq780kn9zy8r2whshhqw','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(4,1,3,0,'opffaor19wyxolhq4zo9d7ddtjoc9wts','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2025-09-16 06:00:00.000000','2025-09-16 06:00:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(5,2,3,0,'ym3tmba00rzcb06kqpdq74w5jel2p458','accepted',4,7,NULL,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(6,2,3,0,'6iqrbxoyxualnfh267cnzh2lmdjigolt','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(7,2,3,0,'42mtbmqe9vgao7e9o5lvvwdk3u6yhn9h','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-04-04 04:20:00.000000','2026-04-04 04:20:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(8,3,3,0,'cmuubsbq8t0xaxqxzg69yexzpiew4u5n','accepted',7,9,1,'2025-09-17 06:37:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000','2025-09-17 06:37:00.000000','2026-09-15 05:28:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(9,3,3,0,'9dctu8v8yeihy9c88hvh1zdyyz2pds6f','accepted',8,10,2,'2026-02-03 07:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000','2026-02-03 07:20:00.000000','2026-09-15 05:28:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(10,3,3,0,'boao3jx5dbrtgu4jsgwlkzzu0q0ldfej','created',NULL,NULL,3,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,'For Grandpa','2026-09-15 05:28:00.000000','2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL,NULL);
INSERT INTO "seats" VALUES(11,3,3,0,'tgom0uvsqahw506imhz9ayn8wcctgd2e','created',NULL,NULL,4,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-09-15 05:28:00.000000','2026-09-15 05:28:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(12,4,3,0,'rbf4yo0xmxry160p8t7s1xc5sfglj4pp','canceled',12,14,NULL,'2026-12-11 04:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2026-12-11 04:07:00.000000','2026-12-11 04:07:00.000000','2027-03-05 05:55:00.000000',NULL);
INSERT INTO "seats" VALUES(13,4,3,0,'hoihvncsxvqn5k2x80bvoepklpyocai5','accepted',14,16,NULL,'2026-12-15 06:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000','2026-12-15 06:35:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(14,4,3,0,'545cbvqnr69rkqw3p4uu9hlr33xliiwv','accepted',15,17,NULL,'2026-12-19 04:03:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000','2026-12-19 04:03:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(15,4,3,0,'l9lpqgqav4dtyvmje42dftvdrrxkqgmm','accepted',16,18,NULL,'2026-12-22 05:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000','2026-12-22 05:54:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(16,4,3,0,'m3dyz89jz5n4bpdnrev159kzac8p7513','accepted',17,20,NULL,'2026-12-26 08:22:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000','2026-12-26 08:22:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(17,4,3,0,'36n224tuxcimikdyps7i37amydbg8nto','accepted',18,21,NULL,'2026-12-29 05:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000','2026-12-29 05:13:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(18,4,3,0,'xprirkuo8j0f7j4zs6z1ye9x0eio359s','accepted',19,22,NULL,'2027-01-02 07:41:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000','2027-01-02 07:41:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(19,4,3,0,'nvozkh8axeiooleyfcz1ennvch3idvw3','accepted',20,23,NULL,'2027-01-05 04:32:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000','2027-01-05 04:32:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(20,4,3,0,'byf2u5xjlh9epcm9dio95wmvdsn5vufj','accepted',22,25,NULL,'2027-01-12 08:51:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000','2027-01-12 08:51:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(21,4,3,0,'1iojp70bi9rw3siia2xmui5aldilg2io','accepted',23,26,NULL,'2027-01-16 06:19:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000','2027-01-16 06:19:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(22,4,3,0,'tlyghpbxhvs91fm9j2ikhlsopcvh8p3j','accepted',24,27,NULL,'2027-01-19 08:10:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000','2027-01-19 08:10:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(23,4,3,0,'haxdge4k6ohzzc0z9sin1qizmmm7a925','accepted',25,28,NULL,'2027-01-23 05:38:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000','2027-01-23 05:38:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(24,4,3,0,'3j6a5is9ooru7e26yz40vs62dvcfgvlz','accepted',27,30,NULL,'2027-01-26 07:29:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000','2027-01-26 07:29:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(25,4,3,0,'is24j5jcjybd4ype8f2usqilgc4makk0','accepted',28,31,NULL,'2027-01-30 04:57:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000','2027-01-30 04:57:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(26,4,3,0,'mo53dffzzc7q5p11wa5p1rldpkyf3lbs','accepted',29,32,NULL,'2027-02-02 06:48:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000','2027-02-02 06:48:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(27,4,3,0,'j4q0tqe6d2a5b7w9w0sd19z3b0232xtv','accepted',31,35,NULL,'2027-02-09 06:07:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000','2027-02-09 06:07:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(28,4,3,0,'plez3u4phas9saapm9g7gx3ru0kj05i4','accepted',32,36,NULL,'2027-02-13 08:35:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000','2027-02-13 08:35:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(29,4,3,0,'zn4vubf5gh0b1aypzs6fv47hkyrqc9eh','accepted',33,37,NULL,'2027-02-16 05:26:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000','2027-02-16 05:26:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(30,4,3,0,'99ua23qiqqq83g24szqjqpw2o0o38vky','accepted',34,38,NULL,'2027-02-20 07:54:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000','2027-02-20 07:54:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(31,4,3,0,'rrt6db28ntbwsiinytrwa0c7u5luey1v','accepted',35,39,NULL,'2027-02-23 04:45:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000','2027-02-23 04:45:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(32,4,3,0,'bu253ifimfh4ocj060umtjohuknelap6','accepted',37,41,NULL,'2027-02-27 07:13:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000','2027-02-27 07:13:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(33,4,3,0,'8z0xcvjm4h80z7x3711dqgwyeaskm7rw','accepted',38,42,NULL,'2027-03-02 04:04:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000','2027-03-02 04:04:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(34,4,3,0,'mkq4avh0zxbr5agot1y3d01lbyp4x7n2','created',NULL,NULL,NULL,NULL,0,'iris.moreau@lumen.example.com','Iris Moreau','iris.moreau@lumen.example.com iris moreau','Welcome to the team!','2027-03-07 07:09:00.000000',0,'2027-03-14 07:09:00.000000',NULL,'2026-12-10 08:30:00.000000','2027-03-07 07:09:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(35,4,3,0,'h805j5z2r9rfeuah8245hi493b5y5yz0','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(36,4,3,0,'w754wtl7rxvz0h9wavxz913fxrzn6hv8','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(37,4,3,0,'6nuvdg0w8tyg853kscqkaf928uymyeuy','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(38,4,3,0,'dv91uzq3kkp1sdf7sfkfmzdzcv2j66yy','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(39,4,3,0,'3oo5mbb5u5ytax2cmq9r4gy1gh3q4wgw','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(40,4,4,0,'059jkr9e1cm4bs4jvjid94upnd54k1on','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(41,4,4,0,'2x8ll9kfh5jq0v9w3nnq8zehgfqzg814','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-10 08:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(42,4,4,0,'yhqi4hi6ria7lqtmwgypbg0q9t5z2a5k','accepted',30,33,NULL,'2027-02-06 04:16:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000','2027-02-06 04:16:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(43,4,4,0,'js203g4c3loc8wkeu9e20htru166duzi','accepted',21,24,NULL,'2027-01-09 07:00:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000','2027-01-09 07:00:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(44,4,4,0,'1453f9096e6f3zekfzlt36n18pe3rvlr','accepted',13,15,NULL,'2026-12-12 04:44:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-10 08:30:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000','2026-12-12 04:44:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(45,5,3,1,'84fj8u6owlnrh0e45my5r1rp5f45qpz2','accepted',36,40,NULL,'2027-02-26 06:36:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000','2027-02-26 06:36:00.000000',NULL,'2027-04-24 05:15:00.000000');
INSERT INTO "seats" VALUES(46,5,3,1,'zwf5mu5nakfg9f304zlfrkh6pmnfu93s','created',NULL,NULL,NULL,NULL,0,'tomas@example.com','Tomáš Novák','tomas@example.com tomas novak','A month of reading, on me.','2027-03-09 08:23:00.000000',0,'2027-03-16 08:23:00.000000',NULL,'2027-01-24 06:15:00.000000','2027-03-09 08:23:00.000000',NULL,NULL,NULL,'2027-06-07 07:23:00.000000');
INSERT INTO "seats" VALUES(47,5,3,1,'ermj1f3f1xd6ysbk92y47x4qo3hxkke6','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-01-24 06:15:00.000000','2027-01-24 06:15:00.000000',NULL,NULL,NULL,'2027-04-24 05:15:00.000000');
INSERT INTO "seats" VALUES(48,6,3,0,'vcjp09l7jaxi3ql10l0f613ibkedtmfe','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(49,4,3,0,'7xr6n801vbklpbn1mtz12azu5amk362o','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(50,4,3,0,'wlxjxekr0y2mpgkhy9stu9cu2ytbrcvh','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(51,4,3,0,'1pj40a3utc2bo4dht7izc6nin0ojcw3a','created',NULL,NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(52,7,3,0,'tsmg226te58c1nrciyy62yyxcbvmcur4','accepted',4,44,5,'2026-04-04 04:20:00.000000',0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000','2026-04-04 04:20:00.000000','2027-03-06 06:32:00.000000',NULL,NULL);
INSERT INTO "seats" VALUES(53,7,3,0,'kuq4qmqtnrvew8tsr0puletkbm6pmn5a','created',NULL,NULL,6,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL);
INSERT INTO "seats" VALUES(54,7,3,0,'m36ngctqh3s6vb2uhyk3rjpfyt90iuip','created',NULL,NULL,7,NULL,0,NULL,NULL,NULL,NULL,NULL,0,NULL,NULL,'2027-03-06 06:32:00.000000','2027-03-06 06:32:00.000000',NULL,NULL,NULL,NULL);
CREATE TABLE second_factors (
	user_id INTEGER NOT NULL, 
	secret VARCHAR(64) NOT NULL, 
	last_step INTEGER NOT NULL, 
	recovery_digests JSON NOT NULL, 
	CONSTRAINT pk_second_factors PRIMARY KEY (user_id), 
	CONSTRAINT fk_second_factors_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "second_factors" VALUES(5,'F7W25JHU7NJR3QFBVJJ24D2GOYRU67GZ',60155640,'["fb988433d49df5eb6a4353f9b14487c2c2741ce99200ff838ca0c02bf57c64bb", "194e4cf9a7f6a83386bbbaba516e2ae50cccd4ecfe45bdf6ec3e5fb24fae61b6", "2c7838c8a2eaa7330d94819ac7c6994debf92ee65ad1cebec5aac20880145c82", "23a64949f8be010e46addadbf28bf1dec49360339b5cb115a28f0780ceef6fa7", "d844bda86a9ec0a84b532b9c66a12fcbceee0f317fcdfeecd714da5394d502e8", "c252b215c59d06903a18dc44112039b63864482303d218e8cbe5c3048e58227b", "b2f99fe9ea9ad5df8e2955ad2188c4d68e05b8c600b270697fb0c142b455d179", "0827c35a5d1aad2d5aadf12cc868859a8e89b5f4905554eeaab0911784d0df4d", "dccb667bbe9f1c2cd48aa798e6d1310e9282c2b4bd2a239cb5ff59c37198ba8c", "7c8a6a3f6b2708a15450238658fcc43929829e1ca805f1c4ac78133ae3776269"]');
CREATE TABLE strikes (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_strikes PRIMARY KEY (id)
);
INSERT INTO "strikes" VALUES(1,'edd1b079ee0dd22cb149f8f0f2ccbb52761cfbb4912cc99b251dc02a1aa84631','2026-04-04 05:20:00.000000');
INSERT INTO "strikes" VALUES(2,'9473af9581684ff9f2f199044382096bc806a95be1a90789771e5fae126e8095','2027-03-05 06:55:00.000000');
INSERT INTO "strikes" VALUES(3,'edd1b079ee0dd22cb149f8f0f2ccbb52761cfbb4912cc99b251dc02a1aa84631','2027-03-06 07:32:00.000000');
INSERT INTO "strikes" VALUES(4,'2ebadfcff206c22626348458c42a502bbacb8d43e19cdf25eba45e031587f3ab','2027-03-10 09:15:00.000000');
CREATE TABLE subscription_types (
	id INTEGER NOT NULL, 
	code VARCHAR(64) NOT NULL, 
	name VARCHAR(100) NOT NULL, 
	description VARCHAR(500), 
	price BIGINT, 
	tiers JSON NOT NULL, 
	vat INTEGER NOT NULL, 
	length VARCHAR(20), 
	access JSON NOT NULL, 
	extension VARCHAR(40) NOT NULL, 
	for_sale BOOLEAN NOT NULL, 
	upgrades_to JSON NOT NULL, 
	CONSTRAINT pk_subscription_types PRIMARY KEY (id), 
	CONSTRAINT ck_subscription_types_price CHECK (price >= 0), 
	CONSTRAINT uq_subscription_types_code UNIQUE (code), 
	CONSTRAINT ck_subscription_types_extension CHECK (extension IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "subscription_types" VALUES(1,'web_month','Web, monthly','Read everything, one month at a time.',990,'[]',2300,'1 month','["web"]','extend_same_content_access',1,'[]');
INSERT INTO "subscription_types" VALUES(2,'web_year','Web, yearly','A year of reading, for the price of ten months.',10000,'[]',2300,'1 year','["web"]','extend_same_content_access',1,'["duo_year", "family_year"]');
INSERT INTO "subscription_types" VALUES(3,'member_web','Web',NULL,NULL,'[]',0,NULL,'["web"]','extend_actual',0,'[]');
INSERT INTO "subscription_types" VALUES(4,'member_club','Club',NULL,NULL,'[]',0,NULL,'["web", "club"]','extend_actual',0,'[]');
INSERT INTO "subscription_types" VALUES(5,'family_year','Family','For you and four people close to you.',15000,'[]',2300,'1 year','["web"]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(6,'duo_year','Duo','For you and one other person, all year.',13000,'[]',2300,'1 year','["web"]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(7,'team_year','Team','As many places as your team needs, on one payment.',6000,'[[10, 5400], [50, 4500]]',2300,'1 year','[]','extend_family',1,'[]');
INSERT INTO "subscription_types" VALUES(8,'company_year','Company',NULL,NULL,'[]',2300,'1 year','[]','extend_family',0,'[]');
INSERT INTO "subscription_types" VALUES(9,'patron_year','Patron','Club access, and three 30-day passes for friends.',22000,'[]',2300,'1 year','["web", "club"]','extend_same_type',1,'[]');
CREATE TABLE subscriptions (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	type_id INTEGER NOT NULL, 
	kind VARCHAR(40) NOT NULL, 
	is_paid BOOLEAN NOT NULL, 
	start_at DATETIME NOT NULL, 
	end_at DATETIME NOT NULL, 
	stopped_at DATETIME, 
	not_before DATETIME, 
	queued_by VARCHAR(40), 
	length VARCHAR(20), 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_subscriptions PRIMARY KEY (id), 
	CONSTRAINT ck_subscriptions_period CHECK (end_at >= start_at), 
	CONSTRAINT fk_subscriptions_type_id FOREIGN KEY(type_id) REFERENCES subscription_types (id), 
	CONSTRAINT fk_subscriptions_user_id FOREIGN KEY(user_id) REFERENCES users (id), 
	CONSTRAINT ck_subscriptions_kind CHECK (kind IN ('regular', 'family', 'gift', 'upgrade', 'free', 'donation', 'special', 'prepaid')), 
	CONSTRAINT ck_subscriptions_extension CHECK (queued_by IN ('start_now', 'extend_actual', 'extend_same_actual', 'extend_last_subscription', 'extend_same_type', 'extend_same_content_access', 'extend_family'))
);
INSERT INTO "subscriptions" VALUES(1,1,1,'regular',1,'2025-07-18 09:00:00.000000','2025-08-18 09:00:00.000000',NULL,NULL,NULL,'1 month','2025-07-18 09:00:00.000000');
INSERT INTO "subscriptions" VALUES(2,1,5,'regular',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,'1 year','2025-09-16 06:00:00.000000');
INSERT INTO "subscriptions" VALUES(3,7,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2025-09-17 06:37:00.000000');
INSERT INTO "subscriptions" VALUES(4,8,3,'family',1,'2025-09-16 06:00:00.000000','2026-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-02-03 07:20:00.000000');
INSERT INTO "subscriptions" VALUES(5,2,2,'regular',1,'2026-03-11 04:32:00.000000','2027-03-11 04:32:00.000000',NULL,NULL,NULL,'1 year','2026-03-11 04:32:00.000000');
INSERT INTO "subscriptions" VALUES(6,9,7,'regular',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,'1 year','2026-04-04 04:20:00.000000');
INSERT INTO "subscriptions" VALUES(7,4,3,'family',1,'2026-04-04 04:20:00.000000','2027-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2026-04-04 04:20:00.000000');
INSERT INTO "subscriptions" VALUES(8,1,5,'regular',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,'extend_family','1 year','2026-09-15 05:28:00.000000');
INSERT INTO "subscriptions" VALUES(9,7,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-15 05:28:00.000000');
INSERT INTO "subscriptions" VALUES(10,8,3,'family',1,'2026-09-16 06:00:00.000000','2027-09-16 06:00:00.000000',NULL,NULL,NULL,NULL,'2026-09-15 05:28:00.000000');
INSERT INTO "subscriptions" VALUES(11,10,2,'regular',1,'2026-11-10 05:00:00.000000','2027-02-08 05:30:00.000000','2027-02-08 05:30:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000');
INSERT INTO "subscriptions" VALUES(12,11,2,'regular',1,'2026-11-10 05:00:00.000000','2026-11-15 08:05:00.000000','2026-11-15 08:05:00.000000',NULL,NULL,'1 year','2026-11-10 05:00:00.000000');
INSERT INTO "subscriptions" VALUES(13,2,8,'regular',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,'1 year','2026-12-10 08:30:00.000000');
INSERT INTO "subscriptions" VALUES(14,12,3,'family',1,'2026-12-10 08:30:00.000000','2027-03-05 05:55:00.000000','2027-03-05 05:55:00.000000',NULL,NULL,NULL,'2026-12-11 04:07:00.000000');
INSERT INTO "subscriptions" VALUES(15,13,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-12 04:44:00.000000');
INSERT INTO "subscriptions" VALUES(16,14,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-15 06:35:00.000000');
INSERT INTO "subscriptions" VALUES(17,15,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-19 04:03:00.000000');
INSERT INTO "subscriptions" VALUES(18,16,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-22 05:54:00.000000');
INSERT INTO "subscriptions" VALUES(19,3,1,'gift',1,'2026-12-25 07:45:00.000000','2027-01-25 07:45:00.000000',NULL,'2026-12-25 07:45:00.000000',NULL,'1 month','2026-12-25 07:45:00.000000');
INSERT INTO "subscriptions" VALUES(20,17,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-26 08:22:00.000000');
INSERT INTO "subscriptions" VALUES(21,18,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2026-12-29 05:13:00.000000');
INSERT INTO "subscriptions" VALUES(22,19,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-02 07:41:00.000000');
INSERT INTO "subscriptions" VALUES(23,20,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-05 04:32:00.000000');
INSERT INTO "subscriptions" VALUES(24,21,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-09 07:00:00.000000');
INSERT INTO "subscriptions" VALUES(25,22,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-12 08:51:00.000000');
INSERT INTO "subscriptions" VALUES(26,23,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-16 06:19:00.000000');
INSERT INTO "subscriptions" VALUES(27,24,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-19 08:10:00.000000');
INSERT INTO "subscriptions" VALUES(28,25,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-23 05:38:00.000000');
INSERT INTO "subscriptions" VALUES(29,26,9,'regular',1,'2027-01-24 06:15:00.000000','2028-01-24 06:15:00.000000',NULL,NULL,NULL,'1 year','2027-01-24 06:15:00.000000');
INSERT INTO "subscriptions" VALUES(30,27,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-26 07:29:00.000000');
INSERT INTO "subscriptions" VALUES(31,28,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-01-30 04:57:00.000000');
INSERT INTO "subscriptions" VALUES(32,29,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-02 06:48:00.000000');
INSERT INTO "subscriptions" VALUES(33,30,4,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-06 04:16:00.000000');
INSERT INTO "subscriptions" VALUES(34,10,6,'upgrade',1,'2027-02-08 05:30:00.000000','2028-02-08 05:30:00.000000',NULL,NULL,NULL,'1 year','2027-02-08 05:30:00.000000');
INSERT INTO "subscriptions" VALUES(35,31,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-09 06:07:00.000000');
INSERT INTO "subscriptions" VALUES(36,32,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-13 08:35:00.000000');
INSERT INTO "subscriptions" VALUES(37,33,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-16 05:26:00.000000');
INSERT INTO "subscriptions" VALUES(38,34,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-20 07:54:00.000000');
INSERT INTO "subscriptions" VALUES(39,35,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-23 04:45:00.000000');
INSERT INTO "subscriptions" VALUES(40,36,3,'family',0,'2027-02-26 06:36:00.000000','2027-03-28 05:36:00.000000',NULL,NULL,NULL,NULL,'2027-02-26 06:36:00.000000');
INSERT INTO "subscriptions" VALUES(41,37,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-02-27 07:13:00.000000');
INSERT INTO "subscriptions" VALUES(42,38,3,'family',1,'2026-12-10 08:30:00.000000','2027-12-10 08:30:00.000000',NULL,NULL,NULL,NULL,'2027-03-02 04:04:00.000000');
INSERT INTO "subscriptions" VALUES(43,9,7,'regular',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,'extend_family','1 year','2027-03-06 06:32:00.000000');
INSERT INTO "subscriptions" VALUES(44,4,3,'family',1,'2027-04-04 04:20:00.000000','2028-04-04 04:20:00.000000',NULL,NULL,NULL,NULL,'2027-03-06 06:32:00.000000');
INSERT INTO "subscriptions" VALUES(45,39,1,'gift',1,'2027-03-09 08:23:00.000000','2027-04-09 07:23:00.000000',NULL,'2027-03-09 08:23:00.000000',NULL,'1 month','2027-03-09 08:23:00.000000');
CREATE TABLE terms (
	id INTEGER NOT NULL, 
	family_id INTEGER NOT NULL, 
	subscription_id INTEGER NOT NULL, 
	"plan" JSON NOT NULL, 
	carries_over BOOLEAN NOT NULL, 
	swaps_used INTEGER NOT NULL, 
	reminded_days_before INTEGER, 
	grace_until DATETIME, 
	voided_at DATETIME, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_family_id FOREIGN KEY(family_id) REFERENCES families (id), 
	CONSTRAINT fk_terms_subscription_id FOREIGN KEY(subscription_id) REFERENCES subscriptions (id), 
	CONSTRAINT uq_terms_subscription_id UNIQUE (subscription_id)
);
INSERT INTO "terms" VALUES(1,1,2,'{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(2,2,6,'{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(3,1,8,'{"counts": {"3": 4}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(4,3,13,'{"counts": {"3": 30, "4": 5}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,1,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(5,4,29,'{"counts": {"3": 3}, "pass_days": 30, "is_paid": false, "link_lifetime": "90 days", "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(6,5,34,'{"counts": {"3": 1}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": 0, "grace": "1 day"}',1,0,NULL,NULL,NULL);
INSERT INTO "terms" VALUES(7,2,43,'{"counts": {"3": 3}, "pass_days": null, "is_paid": true, "link_lifetime": null, "swaps_per_term": null, "grace": null}',1,0,NULL,NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	"key" VARCHAR(64) NOT NULL, 
	name VARCHAR(200) NOT NULL, 
	media_type VARCHAR(100) NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT uq_uploads_key UNIQUE ("key")
);
INSERT INTO "uploads" VALUES(1,'gift_subscription_coupon_attachment','card.pdf','application/pdf',X'255044462D');
CREATE TABLE user_tokens (
	digest VARCHAR(64) NOT NULL, 
	user_id INTEGER NOT NULL, 
	expires_at DATETIME NOT NULL, 
	passed_two_step BOOLEAN NOT NULL, 
	CONSTRAINT pk_user_tokens PRIMARY KEY (digest), 
	CONSTRAINT fk_user_tokens_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "user_tokens" VALUES('77e2a00954774f8218b5ec65fa68099d838422152374f247d14589250b3810ec',1,'2028-03-09 09:00:00.000000',0);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	uuid CHAR(32) NOT NULL, 
	email VARCHAR(254) NOT NULL, 
	password_hash VARCHAR(200), 
	password_changed_at DATETIME, 
	first_name VARCHAR(100), 
	last_name VARCHAR(100), 
	search_text TEXT NOT NULL, 
	locale VARCHAR(10), 
	role VARCHAR(40), 
	source VARCHAR(100) NOT NULL, 
	created_at DATETIME NOT NULL, 
	confirmed_at DATETIME, 
	signed_in_at DATETIME, 
	erased_at DATETIME, 
	address_is_relied_on BOOLEAN NOT NULL, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_email UNIQUE (email), 
	CONSTRAINT uq_users_uuid UNIQUE (uuid), 
	CONSTRAINT ck_users_role CHECK (role IN ('support', 'admin'))
);
INSERT INTO "users" VALUES(1,'99f4c6299a2446f2bdde2fdce608b2c6','hana@example.com','$argon2id$v=19$m=65536,t=3,p=4$RElKWjNRiwvgOtx07OpyvQ$4SWJatNFH7LMPgqSoM3ZrA8EXTfrXHgENjJQWuhqQPg',NULL,'Hana','Nováková','hana@example.com hana novakova',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(2,'e713ee38c7ce4e63a50f7b28c0c06634','office@lumen.example.com','$argon2id$v=19$m=65536,t=3,p=4$RElKWjNRiwvgOtx07OpyvQ$4SWJatNFH7LMPgqSoM3ZrA8EXTfrXHgENjJQWuhqQPg',NULL,'Marek','Lindner','office@lumen.example.com marek lindner',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(3,'2f85c136d3234a508d964d87c7417048','tomas@example.com','$argon2id$v=19$m=65536,t=3,p=4$RElKWjNRiwvgOtx07OpyvQ$4SWJatNFH7LMPgqSoM3ZrA8EXTfrXHgENjJQWuhqQPg',NULL,'Tomáš','Novák','tomas@example.com tomas novak',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(4,'aa7e7adda78e4bc2992f65f1a444dc6e','pavel.hora@example.com','$argon2id$v=19$m=65536,t=3,p=4$RElKWjNRiwvgOtx07OpyvQ$4SWJatNFH7LMPgqSoM3ZrA8EXTfrXHgENjJQWuhqQPg',NULL,'Pavel','Hora','pavel.hora@example.com pavel hora',NULL,NULL,'demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(5,'74ff64aee92c4f219efab63063406dc4','staff@example.com','$argon2id$v=19$m=65536,t=3,p=4$RElKWjNRiwvgOtx07OpyvQ$4SWJatNFH7LMPgqSoM3ZrA8EXTfrXHgENjJQWuhqQPg',NULL,'Sára','Weiss','staff@example.com sara weiss',NULL,'admin','demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(6,'2c763f3c291e41b0a668d36ba0f4eaad','support@example.com','$argon2id$v=19$m=65536,t=3,p=4$RElKWjNRiwvgOtx07OpyvQ$4SWJatNFH7LMPgqSoM3ZrA8EXTfrXHgENjJQWuhqQPg',NULL,'Filip','Vega','support@example.com filip vega',NULL,'support','demo','2025-07-18 09:00:00.000000','2025-07-18 09:00:00.000000',NULL,NULL,0);
INSERT INTO "users" VALUES(7,'24a604550a164534958180b1128dd3f4','peter.novak@example.com',NULL,NULL,'Peter','Novák','peter.novak@example.com peter novak',NULL,NULL,'demo','2025-09-17 06:37:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(8,'7d0403ac29aa42698e4699b00e0278c5','eliska.novakova@example.com',NULL,NULL,'Eliška','Nováková','eliska.novakova@example.com eliska novakova',NULL,NULL,'demo','2026-02-03 07:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(9,'e4c0fdd69e7444ebb774e02a1a527968','ingrid.sand@example.com',NULL,NULL,'Ingrid','Sand','ingrid.sand@example.com ingrid sand',NULL,NULL,'demo','2026-04-04 04:20:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(10,'7a2316dd8dc14dc8b5a3320c1622a21f','amara.diallo@example.com',NULL,NULL,'Amara','Diallo','amara.diallo@example.com amara diallo',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(11,'a70923ffd77040e2ac818944d895cc21','11@erased.invalid',NULL,NULL,NULL,NULL,'',NULL,NULL,'demo','2026-11-10 05:00:00.000000',NULL,NULL,'2026-11-30 07:20:00.000000',0);
INSERT INTO "users" VALUES(12,'095bed0cc2f44c98879a492b9454eeed','luca.marin@lumen.example.com',NULL,NULL,'Luca','Marin','luca.marin@lumen.example.com luca marin',NULL,NULL,'demo','2026-12-11 04:07:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(13,'d40f19139abd45e0a2007502ff39f19d','alex.berg@lumen.example.com',NULL,NULL,'Alex','Berg','alex.berg@lumen.example.com alex berg',NULL,NULL,'demo','2026-12-12 04:44:00.000000',NULL,NULL,NULL,1);
INSERT INTO "users" VALUES(14,'fef82c17432b4da091b0ba54cecb9859','alex.costa@lumen.example.com',NULL,NULL,'Alex','Costa','alex.costa@lumen.example.com alex costa',NULL,NULL,'demo','2026-12-15 06:35:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(15,'519c0b7d5d4f4c198f3d23f11492358c','alex.fiala@lumen.example.com',NULL,NULL,'Alex','Fiala','alex.fiala@lumen.example.com alex fiala',NULL,NULL,'demo','2026-12-19 04:03:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(16,'7a2f6daceb324592a5d283068756f054','alex.okafor@lumen.example.com',NULL,NULL,'Alex','Okafor','alex.okafor@lumen.example.com alex okafor',NULL,NULL,'demo','2026-12-22 05:54:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(17,'9d18b3e0c28c4a36bf2d3acde56c2551','dominika.berg@lumen.example.com',NULL,NULL,'Dominika','Berg','dominika.berg@lumen.example.com dominika berg',NULL,NULL,'demo','2026-12-26 08:22:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(18,'279b214b52a74b399792f9b86c17fae9','dominika.costa@lumen.example.com',NULL,NULL,'Dominika','Costa','dominika.costa@lumen.example.com dominika costa',NULL,NULL,'demo','2026-12-29 05:13:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(19,'563e957c3de24ed099695fd11892b511','dominika.fiala@lumen.example.com',NULL,NULL,'Dominika','Fiala','dominika.fiala@lumen.example.com dominika fiala',NULL,NULL,'demo','2027-01-02 07:41:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(20,'6b77707b742d404d92cd4f08d9cbadd3','dominika.okafor@lumen.example.com',NULL,NULL,'Dominika','Okafor','dominika.okafor@lumen.example.com dominika okafor',NULL,NULL,'demo','2027-01-05 04:32:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(21,'0303775fd0ed46fca74a27d9ff6e3ce5','jonas.berg@lumen.example.com',NULL,NULL,'Jonas','Berg','jonas.berg@lumen.example.com jonas berg',NULL,NULL,'demo','2027-01-09 07:00:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(22,'765fbebfd19641fdb0f42927018e6e9c','jonas.costa@lumen.example.com',NULL,NULL,'Jonas','Costa','jonas.costa@lumen.example.com jonas costa',NULL,NULL,'demo','2027-01-12 08:51:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(23,'d7fdc91b0105400dbd3b6a5e363833bd','jonas.fiala@lumen.example.com',NULL,NULL,'Jonas','Fiala','jonas.fiala@lumen.example.com jonas fiala',NULL,NULL,'demo','2027-01-16 06:19:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(24,'494bb972a1414b9aaac256de81416146','jonas.okafor@lumen.example.com',NULL,NULL,'Jonas','Okafor','jonas.okafor@lumen.example.com jonas okafor',NULL,NULL,'demo','2027-01-19 08:10:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(25,'1b62aff5e31e40a78c8b66d802911b14','mira.berg@lumen.example.com',NULL,NULL,'Mira','Berg','mira.berg@lumen.example.com mira berg',NULL,NULL,'demo','2027-01-23 05:38:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(26,'2505ff637b7740ec9fb07f5fe5984e78','lubica.stastna@example.com',NULL,NULL,'Ľubica','Šťastná','lubica.stastna@example.com lubica stastna',NULL,NULL,'demo','2027-01-24 06:15:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(27,'d568e28820ec48bc8959ce2f796b700d','mira.costa@lumen.example.com',NULL,NULL,'Mira','Costa','mira.costa@lumen.example.com mira costa',NULL,NULL,'demo','2027-01-26 07:29:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(28,'d37645ee4c0845aabf027db63616cb15','mira.fiala@lumen.example.com',NULL,NULL,'Mira','Fiala','mira.fiala@lumen.example.com mira fiala',NULL,NULL,'demo','2027-01-30 04:57:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(29,'d23ab61cecb14f65abf40d96870cc881','mira.okafor@lumen.example.com',NULL,NULL,'Mira','Okafor','mira.okafor@lumen.example.com mira okafor',NULL,NULL,'demo','2027-02-02 06:48:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(30,'8cfb15853f644a4e86d0d82ed83e2648','noor.berg@lumen.example.com',NULL,NULL,'Noor','Berg','noor.berg@lumen.example.com noor berg',NULL,NULL,'demo','2027-02-06 04:16:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(31,'4da260dbb5364561bdca7fbe75d39397','noor.costa@lumen.example.com',NULL,NULL,'Noor','Costa','noor.costa@lumen.example.com noor costa',NULL,NULL,'demo','2027-02-09 06:07:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(32,'d8baad3dbd2b4da39a4d9a9b3f11750e','noor.fiala@lumen.example.com',NULL,NULL,'Noor','Fiala','noor.fiala@lumen.example.com noor fiala',NULL,NULL,'demo','2027-02-13 08:35:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(33,'7ae532857acf4c658e932b2513a338ea','noor.okafor@lumen.example.com',NULL,NULL,'Noor','Okafor','noor.okafor@lumen.example.com noor okafor',NULL,NULL,'demo','2027-02-16 05:26:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(34,'a78936abbd1049b28d0a8007d34aefd5','simon.berg@lumen.example.com',NULL,NULL,'Šimon','Berg','simon.berg@lumen.example.com simon berg',NULL,NULL,'demo','2027-02-20 07:54:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(35,'cbdf9316629a479d9163f558249aa90c','simon.costa@lumen.example.com',NULL,NULL,'Šimon','Costa','simon.costa@lumen.example.com simon costa',NULL,NULL,'demo','2027-02-23 04:45:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(36,'1ca8cac624964dc2825bd1fa9e90a0a6','jurgen.gross@example.com',NULL,NULL,'Jürgen','Groß','jurgen.gross@example.com jurgen gross',NULL,NULL,'demo','2027-02-26 06:36:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(37,'7b144115f1c44258921fab17ce7bd9a2','simon.fiala@lumen.example.com',NULL,NULL,'Šimon','Fiala','simon.fiala@lumen.example.com simon fiala',NULL,NULL,'demo','2027-02-27 07:13:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(38,'0ae126fb54584afabdc5449efb74e145','simon.okafor@lumen.example.com',NULL,NULL,'Šimon','Okafor','simon.okafor@lumen.example.com simon okafor',NULL,NULL,'demo','2027-03-02 04:04:00.000000',NULL,NULL,NULL,0);
INSERT INTO "users" VALUES(39,'7ee03907d0a148178b051013ea025432','jana@misspelt.example.com',NULL,NULL,NULL,NULL,'jana@misspelt.example.com ','en',NULL,'gift_coupon','2027-03-09 08:23:00.000000',NULL,NULL,NULL,1);
INSERT INTO "users" VALUES(40,'947765ab7480451493b6cb36990bde2e','viktor.halas@example.com',NULL,NULL,'Viktor','Halas','viktor.halas@example.com viktor halas',NULL,NULL,'demo','2027-03-09 08:23:00.000000',NULL,NULL,NULL,1);
CREATE TABLE webhook_calls (
	id INTEGER NOT NULL, 
	endpoint_id INTEGER NOT NULL, 
	event VARCHAR(80) NOT NULL, 
	data JSON NOT NULL, 
	secret_path VARCHAR(200), 
	message_id VARCHAR(32) NOT NULL, 
	status VARCHAR(40) NOT NULL, 
	attempts INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	due_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	error VARCHAR(500), 
	CONSTRAINT pk_webhook_calls PRIMARY KEY (id), 
	CONSTRAINT fk_webhook_calls_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES webhook_endpoints (id), 
	CONSTRAINT ck_webhook_calls_delivery CHECK (status IN ('queued', 'sent', 'failed'))
);
INSERT INTO "webhook_calls" VALUES(1,1,'seat.noted','{"family_id": 1, "owner_id": 1}',NULL,'bjg7otdg6idpgltzy9exdqtiwrumbgxk','queued',0,'2027-03-08 07:46:00.000000','2027-03-08 07:46:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(2,1,'seat.invited','{"family_id": 4, "owner_id": 26, "count": 1, "email": "tomas@example.com"}',NULL,'ouj6f8snau6nbalncfgoo0pddqj0cdze','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(3,1,'payment.created','{"id": 16, "variable_symbol": "9484489295", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/av5ycl4zjbbymjqm4t3nt48gviaep742"}',NULL,'bwycut1pdawkc9t78seltq637vhzoml2','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(4,2,'gift.created','{"variable_symbol": "9484489295", "donor_id": 1, "gift_email": "klara@example.com", "gift_starts_at": "2027-03-21T09:00:00+01:00", "subscription_type_code": "web_year", "subscription_id": null}',NULL,'2lbeueygh454787q00fewdb0vj0pvfiy','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(5,1,'payment.paid','{"id": 16, "variable_symbol": "9484489295", "user_id": 1, "email": "hana@example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/av5ycl4zjbbymjqm4t3nt48gviaep742"}',NULL,'eq59sr0w5afi1olvg8085f8f3955nh7i','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(6,1,'payment.created','{"id": 17, "variable_symbol": "7719694130", "user_id": 1, "email": "hana@example.com", "amount": "9.90", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/7i4e2j1w6aoi789hn7cc74hchpg5r000"}',NULL,'9ntyh7wcmgknp3ztx5o3ph0jpeiql39t','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(7,2,'gift.created','{"variable_symbol": "7719694130", "donor_id": 1, "gift_email": "jana@misspelt.example.com", "gift_starts_at": "2027-03-08T09:00:00+01:00", "subscription_type_code": "web_month", "subscription_id": null}',NULL,'ftnc03kzj92xkzut5gzcx6l95w26zsmj','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(8,1,'payment.paid','{"id": 17, "variable_symbol": "7719694130", "user_id": 1, "email": "hana@example.com", "amount": "9.90", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["gift"], "payment_metadata": {}, "url": "http://portal.test/payments/7i4e2j1w6aoi789hn7cc74hchpg5r000"}',NULL,'cyruzynteq1qrtkof1s8ps9dv20bmsm9','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(9,2,'gift.delivered','{"variable_symbol": "7719694130", "donor_id": 1, "gift_email": "jana@misspelt.example.com", "gift_starts_at": "2027-03-08T09:00:00+01:00", "subscription_type_code": "web_month", "subscription_id": 45}',NULL,'y9wk7y6ergewgp0gyjcyueyg0ygrql6u','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(10,1,'payment.created','{"id": 18, "variable_symbol": "7695362674", "user_id": 40, "email": "viktor.halas@example.com", "amount": "648.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["subscription_type"], "payment_metadata": {}, "url": "http://portal.test/payments/gf3idtvq2qku5l5xc8i9ay11xn5j69xg"}',NULL,'a87t8150e06w8z7upu5ypm5z6xyi20ce','queued',0,'2027-03-09 08:23:00.000000','2027-03-09 08:23:00.000000',NULL,NULL);
INSERT INTO "webhook_calls" VALUES(11,1,'payment.created','{"id": 19, "variable_symbol": "6052642278", "user_id": 2, "email": "office@lumen.example.com", "amount": "100.00", "refunded_amount": "0.00", "currency": "EUR", "item_types": ["subscription_type"], "payment_metadata": {}, "url": "http://portal.test/payments/wc2brggwk14rl9a1cmor1h1u82wr58h1"}',NULL,'k8gu9v4v32hfbi8kx4ypun3rxp9a39t5','queued',0,'2027-03-10 09:00:00.000000','2027-03-10 09:00:00.000000',NULL,NULL);
CREATE TABLE webhook_endpoints (
	id INTEGER NOT NULL, 
	url VARCHAR(500) NOT NULL, 
	secret VARCHAR(100) NOT NULL, 
	topics JSON NOT NULL, 
	is_on BOOLEAN NOT NULL, 
	failures INTEGER NOT NULL, 
	paused_until DATETIME, 
	CONSTRAINT pk_webhook_endpoints PRIMARY KEY (id)
);
INSERT INTO "webhook_endpoints" VALUES(1,'http://portal.test/demo/newsroom','whsec_8+6IibshUZQI2CrpDlsbkvc679qMioWze3T0epRUq8o=','["payment", "seat"]',0,0,NULL);
INSERT INTO "webhook_endpoints" VALUES(2,'http://portal.test/demo/newsroom/closed','whsec_VlijVfrVLZFkgKTNrh80uzF1vKFrxHYQ7Piyy/nXapE=','["gift"]',0,0,NULL);
CREATE INDEX ix_strikes_expires_at ON strikes (expires_at);
CREATE INDEX ix_strikes_key_expires_at ON strikes ("key", expires_at);
CREATE INDEX ix_audit_log_customer_id ON audit_log (customer_id);
CREATE INDEX ix_families_offered_to_id ON families (offered_to_id);
CREATE INDEX ix_families_owner_id ON families (owner_id);
CREATE INDEX ix_mailed_links_user_id ON mailed_links (user_id);
CREATE INDEX ix_mails_recipient ON mails (recipient);
CREATE INDEX ix_mails_status_priority_due_at ON mails (status, priority, due_at);
CREATE INDEX ix_mails_user_id ON mails (user_id);
CREATE INDEX ix_payments_problem ON payments (problem);
CREATE INDEX ix_payments_status_id ON payments (status, id);
CREATE INDEX ix_payments_user_id ON payments (user_id);
CREATE INDEX ix_search_words_user_id ON search_words (user_id);
CREATE INDEX ix_subscriptions_end_at ON subscriptions (end_at);
CREATE INDEX ix_subscriptions_user_id_end_at ON subscriptions (user_id, end_at);
CREATE INDEX ix_user_tokens_user_id ON user_tokens (user_id);
CREATE INDEX ix_webhook_calls_status_endpoint_id_due_at ON webhook_calls (status, endpoint_id, due_at);
CREATE INDEX ix_auto_renewals_user_id ON auto_renewals (user_id);
CREATE INDEX ix_child_options_child_type_id ON child_options (child_type_id);
CREATE INDEX ix_child_options_family_type_id ON child_options (family_type_id);
CREATE INDEX ix_family_history_at ON family_history (at);
CREATE INDEX ix_family_history_family_id ON family_history (family_id);
CREATE INDEX ix_family_history_person_id ON family_history (person_id);
CREATE INDEX ix_family_managers_user_id ON family_managers (user_id);
CREATE INDEX ix_gifts_due_at ON gifts (due_at);
CREATE INDEX ix_gifts_error ON gifts (error);
CREATE INDEX ix_gifts_recipient_email ON gifts (recipient_email);
CREATE INDEX ix_gifts_recipient_id ON gifts (recipient_id);
CREATE INDEX ix_orders_upgrades_id ON orders (upgrades_id);
CREATE INDEX ix_payment_items_payment_id ON payment_items (payment_id);
CREATE INDEX ix_terms_family_id ON terms (family_id);
CREATE INDEX ix_card_attempts_intent_ref ON card_attempts (intent_ref);
CREATE INDEX ix_card_attempts_payment_id ON card_attempts (payment_id);
CREATE INDEX ix_card_attempts_session_ref ON card_attempts (session_ref);
CREATE INDEX ix_card_attempts_state_check_at ON card_attempts (state, check_at);
CREATE UNIQUE INDEX uq_card_attempts_open ON card_attempts (payment_id) WHERE state = 'open';
CREATE INDEX ix_order_terms_term_id ON order_terms (term_id);
CREATE INDEX ix_seats_invited_email ON seats (invited_email);
CREATE INDEX ix_seats_member_id ON seats (member_id);
CREATE INDEX ix_seats_remind_at ON seats (remind_at);
CREATE INDEX ix_seats_term_id_status ON seats (term_id, status);
CREATE UNIQUE INDEX uq_seats_one_per_member ON seats (term_id, type_id, member_id) WHERE status = 'accepted' AND NOT is_pass;
COMMIT;
